#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "bus/log/input/file_handle.hpp"
#include "reports/files/fingerprint.hpp"

namespace steertwin::reports {

/// The folder of results. It keeps a list of the files that it wrote, with their fingerprints, and
/// touches no other file, nor one of its own that has been changed since.
/// All of it throws `sim::InputError` with the path and the cause.
class OutputFolder {
 public:
  /// A file being written. It gets its name on `commit`, so that half a file never passes for one.
  class File {
   public:
    File(OutputFolder& folder, std::string relative_path);

    /// One that has its name from the start, and goes on from what it holds. The folder takes it
    /// for its own until `commit`, whatever it holds, so its reader must check that.
    struct Growing {};
    File(OutputFolder& folder, std::string relative_path, Growing /*tag*/);

    /// Append to this, and call `flush_if_full` now and then.
    [[nodiscard]] std::string& text() { return buffer_; }
    void flush_if_full();
    /// After this, the text outlives the process. `then` follows it, and need not be copied into
    /// it.
    void flush(std::string_view then = {});
    void commit();

   private:
    OutputFolder* folder_;
    std::string relative_path_;
    /// Empty if it grows in place.
    std::filesystem::path partial_path_;
    bus::FileHandle handle_;
    std::string buffer_;
    Fingerprint fingerprint_;
  };

  /// The files that may be written, by relative path.
  struct Plan {
    std::vector<std::string> needed{};
    /// These give way to a foreign file of the same name.
    std::vector<std::string> optional{};
    /// Earlier results that are not to be replaced stay, for a command that may be reading one.
    bool keeps_earlier = false;
    /// Only a campaign sets this, and then replaces the files of the last one but those that it
    /// names. It is asked once no other process is using the folder, and may throw.
    std::function<std::vector<std::string>()> campaign_files_to_keep{};
  };

  /// Creates it if need be, and waits while another process is using it. If a needed file would
  /// replace a foreign one, it throws and changes nothing. Otherwise it removes the earlier
  /// results, so that none is taken for new.
  OutputFolder(std::filesystem::path root, const Plan& plan);

  /// A whole file at once.
  void write(std::string relative_path, std::string_view text);

  /// The optional files that have given way.
  [[nodiscard]] const std::vector<std::string>& left_out() const { return left_out_; }
  [[nodiscard]] bool may_write(std::string_view optional_file) const;

  [[nodiscard]] const std::filesystem::path& root() const { return root_; }

 private:
  /// By relative path.
  using Fingerprints = std::map<std::string, std::uint64_t>;

  Fingerprints read_own_files();
  [[nodiscard]] static Fingerprints files_to_keep(const Plan& plan, Fingerprints own);
  /// The foreign file that is in the way of this one.
  [[nodiscard]] std::optional<std::filesystem::path> obstacle_to(const std::string& relative_path,
                                                                 const Fingerprints& own) const;
  void check_free(const Plan& plan, const Fingerprints& own) const;
  void remove(const Fingerprints& own) const;
  void record(const std::string& relative_path, std::uint64_t fingerprint);

  std::filesystem::path root_;
  std::vector<std::string> left_out_;
  bus::FileHandle list_;
  std::mutex list_mutex_;
};

}  // namespace steertwin::reports
