#pragma once

namespace steertwin::cli {

/// Of the sources, the compiler and the kind of processor. Machines that each build the same commit
/// with the same tools agree on it, as they do on results; the version would miss a local edit.
[[nodiscard]] const char* build_fingerprint();

}  // namespace steertwin::cli
