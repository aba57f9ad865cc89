#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/exact/chain.hpp"
#include "sim/exact/solution.hpp"
#include "sim/run/settings.hpp"
#include "sim/study/breakdown.hpp"
#include "sim/study/queue_figures.hpp"

namespace relsim {

/// An instant, or else the long run.
struct Moment {
  std::optional<double> time;
};

struct ExplainRequest {
  enum class Depth {
    top_causes,    ///< Only what the terminal shows of a system's breakdown.
    as_written,    ///< What a report shows, but nothing is solved for it.
    for_a_report,  ///< Also a small state graph, and the importance of parts if they are few.
    full,
  };

  std::optional<Moment> at;  ///< For the importance of parts; absent, the model chooses.
  std::size_t limit = 20;    ///< At most this many items of each kind are listed.
  Depth depth = Depth::full;
  /// The seed, sampler and confidence of short simulations. Without it nothing is simulated.
  std::optional<RunSettings> simulation;
  double effort = 1;         ///< A factor on the work for all that the terminal does not show.
  double solving_share = 1;  ///< The share of the time that exact methods may take.
  double year = 8760;        ///< In the scenario's unit of time.

  [[nodiscard]] bool solves() const { return depth >= Depth::for_a_report; }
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

  struct SizeCount {
    std::size_t size;
    double count;
  };

  std::string phase;  ///< Empty unless the phases have systems of their own.
  Listing<Set> paths, cuts;
  std::vector<SizeCount> cuts_by_size;  ///< Only the smallest sizes, ascending.
  bool has_larger_cuts = false;
  Listing<Term> orthogonal_form;  ///< Terms that exclude each other, and whose union is "up".
};

struct Importance {
  /// A row describes a part, or a block that acts as one. What is absent does not apply or was not
  /// found.
  struct Row {
    std::string name;
    std::optional<Probability> up;
    std::optional<double> birnbaum, structural_weight, contribution, criticality, failure_share;
    std::optional<double> achievement_worth, reduction_worth;
    /// The share of failures is that of all these copies together, and the rest is of one.
    std::size_t copies = 1;
  };
  /// Esary and Proschan's bounds on the chance that the system is up.
  struct Bounds {
    Probability by_cuts, by_paths;
  };

  Moment at;
  std::optional<Probability> system_up;
  std::vector<Row> rows;  ///< By share of failures, or else criticality, the greatest first.
  std::string missing;    ///< Why some columns are absent.
  std::optional<Bounds> bounds;
  std::string no_bounds;  ///< Why there are none, if they were sought.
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

/// The working behind a model's numbers.
struct Explanation {
  std::vector<Structure> structures;
  std::vector<Drawing> drawings;
  std::optional<Importance> importance;
  std::vector<GraphListing> graphs;
  std::vector<std::string> notes;  ///< Each a sentence.
  std::optional<Breakdown> breakdown;
  QueueFigures queues;
  std::vector<std::string> left_out;  ///< Each a sentence on what is not shown, and why.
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
