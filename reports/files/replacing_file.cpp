#include "reports/files/replacing_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>

namespace steertwin::reports {
namespace {

namespace fs = std::filesystem;

/// For the signal handler, which can be given no argument.
std::atomic<const char*> draft_to_remove;

void remove_draft_and_end(int signal) {
  if (const char* const draft = draft_to_remove) {
    unlink(draft);
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void remove_on_signals(const fs::path& draft) {
  draft_to_remove = draft.c_str();
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    // As under nohup, a signal that is ignored stays so.
    if (std::signal(signal, remove_draft_and_end) == SIG_IGN) {
      std::signal(signal, SIG_IGN);
    }
  }
  // A write past the limit on file sizes then fails like any other.
  std::signal(SIGXFSZ, SIG_IGN);
}

}  // namespace

ReplacingFile::ReplacingFile(std::string name) : name_{std::move(name)} {
  // Through a link, it is the file at the far end that is replaced.
  std::error_code error;
  path_ = fs::weakly_canonical(name_, error);
  if (error) {
    fail(error.message());
  }
  const fs::file_status existing = fs::status(path_, error);
  if (fs::exists(existing) && !fs::is_regular_file(existing)) {
    fail("it is not a regular file");
  }
  check(!fs::exists(existing) || access(path_.c_str(), W_OK) == 0);

  draft_ = path_.parent_path() / fmt::format(".steertwin-{}.part", getpid());
  descriptor_ = open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  check(descriptor_ >= 0);
  if (fs::exists(existing)) {
    // Not every file system has permissions.
    fs::permissions(draft_, existing.permissions(), error);
  }
  remove_on_signals(draft_);
}

ReplacingFile::~ReplacingFile() {
  close(descriptor_);
  unlink(draft_.c_str());
  draft_to_remove = nullptr;
}

void ReplacingFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
    check(count >= 0);
    bytes.remove_prefix(static_cast<std::size_t>(count));
  }
}

void ReplacingFile::commit() {
  check(fsync(descriptor_) == 0);
  check(rename(draft_.c_str(), path_.c_str()) == 0);
}

void ReplacingFile::check(bool succeeded) const {
  if (!succeeded) {
    fail(std::generic_category().message(errno));
  }
}

void ReplacingFile::fail(const std::string& cause) const {
  throw std::runtime_error{name_ + ": cannot write it: " + cause};
}

}  // namespace steertwin::reports
