#include <algorithm>
#include <filesystem>
#include <memory>
#include <span>

#include <fmt/format.h>

#include "cli/command.hpp"
#include "cli/embedded_file.hpp"
#include "cli/exit_status.hpp"
#include "cli/output.hpp"
#include "cli/report/table.hpp"
#include "sim/input/node.hpp"

namespace relsim::cli {

std::span<const EmbeddedFile> example_files();

namespace {

namespace fs = std::filesystem;

using Examples = std::vector<EmbeddedFile>;

bool is_scenario(const EmbeddedFile& file) { return file.name.ends_with(".yaml"); }

/// Returns a name such as "queues/call_centre"; a data file keeps its extension.
std::string example_name(const EmbeddedFile& file) {
  return is_scenario(file) ? fs::path(file.name).replace_extension() : fs::path(file.name);
}

/// The examples in the top folder, with which to begin, come first.
Examples all_examples() {
  Examples files(example_files().begin(), example_files().end());
  std::stable_partition(files.begin(), files.end(), [](const EmbeddedFile& file) {
    return !fs::path(file.name).has_parent_path();
  });
  return files;
}

std::vector<std::string> example_names(const Examples& files) {
  std::vector<std::string> names;
  names.reserve(files.size());
  for (const EmbeddedFile& file : files) names.push_back(example_name(file));
  return names;
}

/// Returns nothing unless `name` is a topic, such as "queues".
Examples examples_of_topic(const std::string& name) {
  Examples found = all_examples();
  std::erase_if(found, [prefix = name.ends_with('/') ? name : name + "/"](const auto& file) {
    return !file.name.starts_with(prefix);
  });
  return found;
}

[[noreturn]] void fail_unknown_example(const std::string& name) {
  std::vector<std::string> known;
  for (const EmbeddedFile& file : example_files()) {
    const fs::path path = example_name(file);
    known.insert(known.end(), {path, path.filename(), fs::path(file.name)});
    if (path.has_parent_path()) known.push_back(path.parent_path());
  }
  const std::string mend = suggest(name, known);
  throw InputError({}, fmt::format("there is no example `{}`; {}", printable(name),
                                   mend.ends_with('?') ? mend : "`relsim examples` lists them"));
}

/// The topic and the extension may be left out, and the manual's `scenarios/` put before.
EmbeddedFile example_named(const std::string& name) {
  Examples found;
  for (const EmbeddedFile& file : example_files()) {
    const fs::path path = fs::path("/scenarios") / file.name;
    const auto ends_with_name = [&](const std::string& text) { return text.ends_with("/" + name); };
    if (example_name(file) == name) return file;
    if (ends_with_name(path) || ends_with_name(path.parent_path() / path.stem())) {
      found.push_back(file);
    }
  }
  if (found.empty()) fail_unknown_example(name);
  if (found.size() == 1) return found[0];
  throw InputError({}, fmt::format("several examples are named `{}`; use {}", name,
                                   quoted_list(example_names(found))));
}

bool mentions(const Node& node, const std::string& text) {
  return node.text == text ||
         std::ranges::any_of(node.items, [&](const auto& item) { return mentions(*item, text); }) ||
         std::ranges::any_of(node.entries,
                             [&](const auto& entry) { return mentions(*entry.value, text); });
}

NodePtr document_of(const EmbeddedFile& file) {
  return parse_yaml(std::string(file.text), std::string(file.name));
}

/// The data files beside a scenario that it reads.
Examples data_read_by(const EmbeddedFile& scenario) {
  if (!is_scenario(scenario)) return {};
  const NodePtr document = document_of(scenario);
  Examples found = examples_of_topic(fs::path(scenario.name).parent_path());
  std::erase_if(found, [&](const EmbeddedFile& file) {
    return !mentions(*document, fs::path(file.name).filename());
  });
  return found;
}

std::string example_title(const EmbeddedFile& file) {
  if (!is_scenario(file)) return "(a data file)";
  const NodePtr document = document_of(file);
  const auto title = std::ranges::find(document->entries, "title", &Node::Entry::key);
  return title == document->entries.end() ? "" : title->value->text;
}

void list_examples(Examples files) {
  std::stable_partition(files.begin(), files.end(), is_scenario);
  std::size_t width = 0;
  for (const EmbeddedFile& file : files) width = std::max(width, example_name(file).size());
  std::string text;
  for (const EmbeddedFile& file : files) {
    text += fmt::format("{:{}}  {}\n", example_name(file), width, example_title(file));
  }
  print(text);
}

bool holds_other_text(const fs::path& path, std::string_view text) {
  if (!fs::exists(fs::symlink_status(path))) return false;
  if (!fs::is_regular_file(path) || fs::file_size(path) != text.size()) return true;
  return read_bytes(path) != text;
}

/// Writes nothing if that would undo the user's changes to an earlier copy.
void save_examples(const Examples& files, const fs::path& folder, bool by_topic) {
  if (folder.empty() || folder == standard_output) {
    throw InputError(Place::of("--out"), "name a folder, such as `.`");
  }
  const auto path_of = [&](const EmbeddedFile& file) {
    return folder / (by_topic ? fs::path(file.name) : fs::path(file.name).filename());
  };
  for (const EmbeddedFile& file : files) {
    if (!holds_other_text(path_of(file), file.text)) continue;
    throw InputError(Place::of("--out"),
                     fmt::format("`{}` is there already, and differs; move it, or name another "
                                 "folder",
                                 path_of(file).string()));
  }
  for (const EmbeddedFile& file : files) {
    std::error_code error;
    fs::create_directories(path_of(file).parent_path(), error);
    if (error) throw std::system_error(error, "cannot write in `" + folder.string() + "`");
    write_output(path_of(file), file.text);
  }
  for (const EmbeddedFile& file : files) print(printable(path_of(file).string()) + "\n");
}

struct ExamplesOptions {
  std::optional<std::string> name, out;
};

void give_example(const EmbeddedFile& file, const std::optional<std::string>& out) {
  Examples files = data_read_by(file);
  if (out) {
    files.insert(files.begin(), file);
    return save_examples(files, *out, false);
  }
  print(file.text);
  if (files.empty()) return;
  print_error(fmt::format("relsim: this example reads {}; `--out FOLDER` writes them together",
                          quoted_list(example_names(files), "and")));
}

int give_examples(const ExamplesOptions& options) {
  const Examples several = options.name ? examples_of_topic(*options.name) : all_examples();
  if (several.empty()) {
    give_example(example_named(*options.name), options.out);
  } else if (options.out) {
    save_examples(several, *options.out, !options.name);
  } else {
    list_examples(several);
  }
  return exit_all_well;
}

}  // namespace

Command examples_command() {
  const auto options = std::make_shared<ExamplesOptions>();
  return {
      "examples",
      "List the built-in scenarios, print one, or write them to a folder",
      {{"name", "NAME", "An example, such as pumps, or a topic, such as queues", &options->name,
        example_names(all_examples())},
       {"--out", "FOLDER", "Write the files there, with the data that they read", &options->out}},
      [options] { return give_examples(*options); }};
}

}  // namespace relsim::cli
