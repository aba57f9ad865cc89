#pragma once

#include <array>
#include <exception>
#include <map>
#include <memory>
#include <tuple>
#include <vector>

#include "models/system/solve/markov/module_chain.hpp"
#include "models/system/solve/symmetry.hpp"

namespace relsim::system::solver {

/// Keeps what was made for each key, or the reason why it could not be.
template <class Key, class Value>
class Memo {
 public:
  template <class Make>
  Value& get(const Key& key, const Make& make) {
    Entry& entry = entries_[key];
    if (entry.failure) std::rethrow_exception(entry.failure);
    try {
      if (!entry.value) entry.value = make();
    } catch (const NoExact&) {
      entry.failure = std::current_exception();
      throw;
    }
    return *entry.value;
  }
  void clear() { entries_.clear(); }

 private:
  struct Entry {
    std::unique_ptr<Value> value;
    std::exception_ptr failure;
  };
  std::map<Key, Entry> entries_;
};

/// A spec, and what all measures of it share.
class Context {
 public:
  /// The spec must outlive this.
  Context(const Spec& its_spec, const Deadline& its_deadline)
      : spec(its_spec),
        dependence(its_spec),
        symmetry(its_spec, dependence),
        deadline(its_deadline) {}

  /// A context of its own for a copy of the spec that `change` has altered.
  template <class Change>
  [[nodiscard]] std::shared_ptr<Context> variant(const Change& change) const {
    auto copy = std::make_unique<Spec>(spec);
    change(*copy);
    auto context = std::make_shared<Context>(*copy, deadline);
    context->own_spec_ = std::move(copy);
    return context;
  }

  /// Splits all that can influence the focus, and lumps copies. The measure must not tell them
  /// apart.
  [[nodiscard]] std::vector<Module> modules(const Focus& focus) const;
  /// Returns all that can influence the focus as one module.
  [[nodiscard]] Module joint_module(Focus focus) const {
    focus.as_one = true;
    return modules(focus).front();
  }

  [[nodiscard]] Features features(const Module& module) const {
    return features_in(spec, dependence, module);
  }
  [[nodiscard]] std::shared_ptr<const ChainLayout> layout(const Module& module,
                                                          const ChainUse& use) const {
    return std::make_shared<const ChainLayout>(spec, dependence, module, use);
  }
  /// The module's chain as it runs for ever. Modules that differ only in what is seen share one.
  ModuleChain& chain(const std::shared_ptr<const ChainLayout>& layout,
                     std::size_t max_states = max_chain_states);

  const Spec& spec;
  const Dependence dependence;
  const CopySymmetry symmetry;
  const Deadline deadline;

 private:
  /// The nodes that have a state, the stocks, the lumped nodes, some flags, and the limit on
  /// states.
  using ChainKey = std::tuple<std::vector<NodeId>, std::vector<std::size_t>, std::vector<NodeId>,
                              std::array<bool, 3>, std::size_t>;
  Memo<ChainKey, ModuleChain> chains_;
  std::unique_ptr<Spec> own_spec_;
};

}  // namespace relsim::system::solver
