#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/exact/chain.hpp"
#include "sim/exact/solution.hpp"

namespace relsim {

/// An instant, or else the long run.
struct Moment {
  std::optional<double> time;
};

struct ExplainRequest {
  enum class Depth {
    as_written,    ///< Only small drawings, for which nothing is solved.
    for_a_report,  ///< Also a small state graph, and the importance of parts if they are few.
    full,
  };

  std::optional<Moment> at;  ///< For the importance of parts; absent, the model chooses.
  std::size_t limit = 20;    ///< At most this many items of each kind are listed.
  Depth depth = Depth::full;
};

/// The first items of a list that may be far too long to give in full.
template <class Item>
struct Listing {
  std::string count;  ///< The number of all items, in decimal digits.
  std::vector<Item> listed;
  std::string missing;  ///< Why they could not be found; empty if they were.
};

/// A picture as boxes and lines, with no layout.
struct Drawing {
  enum class Shape { box, oval, double_oval, junction };
  struct Node {
    std::string label;
    Shape shape = Shape::box;
    bool shaded = false;
  };
  struct Line {
    std::size_t from, to;
    std::string label;
    bool directed = true;
  };

  std::string title;
  std::vector<Node> nodes;
  std::vector<Line> lines;
  std::string caption;  ///< How to read it.
};

/// The logic by which parts keep a system up.
struct Structure {
  using Set = std::vector<std::string>;
  struct Factor {
    std::string part;
    bool up = true;
  };
  using Term = std::vector<Factor>;

  Listing<Set> paths, cuts;
  Listing<Term> orthogonal_form;  ///< Terms that exclude each other, and whose union is "up".
  std::vector<Drawing> drawings;
};

struct Importance {
  /// A row describes a part, or a block that acts as one. What is absent does not apply or was not
  /// found.
  struct Row {
    std::string name;
    std::optional<Probability> up;
    std::optional<double> birnbaum, structural_weight, contribution, criticality, failure_share;
  };

  Moment at;
  std::optional<Probability> system_up;
  std::vector<Row> rows;  ///< By share of failures, or else criticality, the greatest first.
  std::string missing;    ///< Why some columns are absent.
};

/// A state graph, with its first states spelt out.
struct GraphListing {
  struct State {
    std::string name;
    std::optional<bool> up;
    double initial = 0;
    std::optional<double> long_run;
  };

  std::string subject;  ///< What it is the graph of.
  Chain chain{Chain::Time::continuous};
  std::vector<State> listed;  ///< The first states of the chain.
  std::string missing;        ///< Why there is no graph.
};

/// A station of a queue whose contents have a long run.
struct StationSize {
  std::string name;
  std::optional<std::int64_t> capacity;  ///< In items; absent if unlimited.
};

/// The working behind a model's numbers.
struct Explanation {
  std::optional<Structure> structure;
  std::optional<Importance> importance;
  std::vector<GraphListing> graphs;
  std::vector<std::string> notes;  ///< Each a sentence.
  std::vector<StationSize> stations;
};

/// Runs one step of an explanation, and returns why it gave up, or "" if it did not.
template <class Step>
std::string obstacle_to(const Step& step) {
  const auto run = [&] {
    step();
    return Exact{};
  };
  return attempt(run).no_exact;
}

}  // namespace relsim
