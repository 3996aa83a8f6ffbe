#include "reports/files/output_folder.hpp"

#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <sstream>

#include "reports/text.hpp"
#include "sim/input/input_error.hpp"
#include "sim/run/result_names.hpp"

namespace steertwin::reports {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kListHeader =
    "# The files that steertwin wrote here, and may replace, with their fingerprints.";
constexpr std::string_view kPartialSuffix = ".steertwin-partial";
constexpr std::size_t kBufferBytes = 65'536;
/// In place of the fingerprint of a file that is still being written.
constexpr std::uint64_t kUnfinished = 0;

[[noreturn]] void refuse_write(const fs::path& path,
                               std::error_code cause = {errno, std::generic_category()}) {
  throw sim::InputError{fmt::format("{}: cannot write it: {}", path.string(), cause.message())};
}

[[noreturn]] void refuse_foreign(const fs::path& path) {
  throw sim::InputError{fmt::format(
      "{}: steertwin did not write this file, or it has been changed since, so it will not be "
      "replaced. Move it, or choose another --out",
      path.string())};
}

void create_folders(const fs::path& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error) {
    refuse_write(path, error);
  }
}

/// Of the entry itself, so that a link never passes for the file that it points to.
fs::file_type type_of(const fs::path& path) {
  std::error_code ignored;
  return fs::symlink_status(path, ignored).type();
}

bool stays_inside(const fs::path& path) {
  return path.is_relative() && std::ranges::find(path, fs::path{".."}) == path.end();
}

bool is_campaign_file(const std::string& name) {
  return name == sim::kCasesCsv || name == sim::kCasesJson || name == sim::kSummaryJson ||
         (name.starts_with(sim::kFailurePrefix) && name.find('/') == std::string::npos);
}

}  // namespace

OutputFolder::OutputFolder(fs::path root, const Plan& plan) : root_{std::move(root)} {
  create_folders(root_);
  const fs::path list_path = root_ / sim::kResultsMarker;
  const fs::file_type list_type = type_of(list_path);
  if (list_type == fs::file_type::not_found) {
    // So that a refusal leaves no list behind in someone else's folder.
    check_free(plan, {});
  } else if (list_type != fs::file_type::regular) {
    refuse_foreign(list_path);
  }
  list_.reset(std::fopen(list_path.c_str(), "a"));
  if (!list_) {
    refuse_write(list_path);
  }
  // Where the file system has no locks, it goes on without.
  if (flock(fileno(list_.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    fmt::print(stderr, "Waiting for another steertwin to finish with {}\n",
               printable(root_.string()));
    flock(fileno(list_.get()), LOCK_EX);
  }

  Fingerprints own = read_own_files();
  check_free(plan, own);
  std::ranges::copy_if(plan.optional, std::back_inserter(left_out_),
                       [&](const std::string& name) { return obstacle_to(name, own).has_value(); });
  const Fingerprints kept = files_to_keep(plan, own);
  std::erase_if(own, [&kept](const auto& file) { return kept.contains(file.first); });
  remove(own);
  if (ftruncate(fileno(list_.get()), 0) != 0) {
    refuse_write(list_path);
  }
  fmt::print(list_.get(), "{}\n", kListHeader);
  for (const auto& [relative_path, fingerprint] : kept) {
    record(relative_path, fingerprint);
  }
}

OutputFolder::Fingerprints OutputFolder::files_to_keep(const Plan& plan, Fingerprints own) {
  const std::vector<std::string> resumed =
      plan.campaign_files_to_keep ? plan.campaign_files_to_keep() : std::vector<std::string>{};
  std::erase_if(own, [&](const auto& file) {
    const std::string& name = file.first;
    if (name.ends_with(kPartialSuffix)) {
      return true;
    }
    if (is_campaign_file(name)) {
      return plan.campaign_files_to_keep && std::ranges::count(resumed, name) == 0;
    }
    const bool stays = plan.keeps_earlier || name == sim::kParametersJson || name == sim::kFitJson;
    return !stays || std::ranges::count(plan.needed, name) > 0 ||
           std::ranges::count(plan.optional, name) > 0;
  });
  return own;
}

void OutputFolder::write(std::string relative_path, std::string_view text) {
  File file{*this, std::move(relative_path)};
  file.flush(text);
  file.commit();
}

bool OutputFolder::may_write(std::string_view optional_file) const {
  return std::ranges::count(left_out_, optional_file) == 0;
}

OutputFolder::Fingerprints OutputFolder::read_own_files() {
  std::ifstream list{root_ / sim::kResultsMarker};
  std::string line;
  if (std::getline(list, line) && line != kListHeader) {
    refuse_foreign(root_ / sim::kResultsMarker);
  }
  Fingerprints own;
  while (std::getline(list, line)) {
    std::istringstream fields{line};
    std::uint64_t fingerprint = 0;
    std::string relative_path;
    (fields >> std::hex >> fingerprint).ignore();
    std::getline(fields, relative_path);
    const fs::path path = root_ / relative_path;
    if (stays_inside(relative_path) && type_of(path) == fs::file_type::regular &&
        (fingerprint == kUnfinished || has_fingerprint(path, fingerprint))) {
      own[relative_path] = fingerprint;
    } else {
      own.erase(relative_path);  // an earlier line may have listed it as unfinished
    }
  }
  return own;
}

std::optional<fs::path> OutputFolder::obstacle_to(const std::string& relative_path,
                                                  const Fingerprints& own) const {
  for (const std::string& name : {relative_path, relative_path + std::string{kPartialSuffix}}) {
    if (type_of(root_ / name) != fs::file_type::not_found && !own.contains(name)) {
      return root_ / name;
    }
  }
  for (fs::path folder = fs::path{relative_path}.parent_path(); !folder.empty();
       folder = folder.parent_path()) {
    const fs::file_type type = type_of(root_ / folder);
    if (type != fs::file_type::not_found && type != fs::file_type::directory) {
      return root_ / folder;
    }
  }
  return std::nullopt;
}

void OutputFolder::check_free(const Plan& plan, const Fingerprints& own) const {
  for (const std::string& relative_path : plan.needed) {
    if (const std::optional<fs::path> obstacle = obstacle_to(relative_path, own)) {
      refuse_foreign(*obstacle);
    }
  }
}

void OutputFolder::remove(const Fingerprints& own) const {
  for (const auto& [relative_path, fingerprint] : own) {
    std::error_code error;
    if (fs::remove(root_ / relative_path, error); error) {
      refuse_write(root_ / relative_path, error);
    }
    // This takes empty folders only.
    fs::path folder = fs::path{relative_path}.parent_path();
    while (!folder.empty() && rmdir((root_ / folder).c_str()) == 0) {
      folder = folder.parent_path();
    }
  }
}

void OutputFolder::record(const std::string& relative_path, std::uint64_t fingerprint) {
  const std::scoped_lock lock{list_mutex_};
  fmt::print(list_.get(), "{:016x} {}\n", fingerprint, relative_path);
  if (std::fflush(list_.get()) != 0) {
    refuse_write(root_ / sim::kResultsMarker);
  }
}

OutputFolder::File::File(OutputFolder& folder, std::string relative_path)
    : folder_{&folder}, relative_path_{std::move(relative_path)} {
  const std::string partial_name = relative_path_ + std::string{kPartialSuffix};
  partial_path_ = folder.root_ / partial_name;
  create_folders(partial_path_.parent_path());
  // Listed first, so that the next run clears it away if this one is killed.
  folder.record(partial_name, kUnfinished);
  handle_.reset(std::fopen(partial_path_.c_str(), "wx"));
  if (!handle_) {
    refuse_write(partial_path_);
  }
  // The buffer is ours, and a second one would split each write in two.
  std::setvbuf(handle_.get(), nullptr, _IONBF, 0);
  buffer_.reserve(kBufferBytes + kBufferBytes / 4);
}

OutputFolder::File::File(OutputFolder& folder, std::string relative_path, Growing /*tag*/)
    : folder_{&folder},
      relative_path_{std::move(relative_path)},
      fingerprint_{Fingerprint::of_file(folder.root_ / relative_path_)} {
  folder.record(relative_path_, kUnfinished);
  handle_.reset(std::fopen((folder.root_ / relative_path_).c_str(), "a"));
  if (!handle_) {
    refuse_write(folder.root_ / relative_path_);
  }
}

void OutputFolder::File::flush_if_full() {
  if (buffer_.size() >= kBufferBytes) {
    flush();
  }
}

void OutputFolder::File::flush(std::string_view then) {
  for (const std::string_view bytes : {std::string_view{buffer_}, then}) {
    if (!bytes.empty() &&
        std::fwrite(bytes.data(), 1, bytes.size(), handle_.get()) != bytes.size()) {
      refuse_write(folder_->root_ / relative_path_);
    }
    fingerprint_.add(bytes);
  }
  if (std::fflush(handle_.get()) != 0) {
    refuse_write(folder_->root_ / relative_path_);
  }
  buffer_.clear();
}

void OutputFolder::File::commit() {
  flush();
  const fs::path path = folder_->root_ / relative_path_;
  if (std::fclose(handle_.release()) != 0) {
    refuse_write(path);
  }
  if (partial_path_.empty()) {
    folder_->record(relative_path_, fingerprint_.value());
    return;
  }
  if (type_of(path) != fs::file_type::not_found) {
    refuse_foreign(path);
  }
  folder_->record(relative_path_, fingerprint_.value());
  if (std::rename(partial_path_.c_str(), path.c_str()) != 0) {
    refuse_write(path);
  }
}

}  // namespace steertwin::reports
