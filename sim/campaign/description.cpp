#include "sim/campaign/description.hpp"

#include "sim/kernel/digest.hpp"

namespace steertwin::sim {

std::string fingerprint_of(std::string_view content) {
  Digest digest;
  digest.add_text(content);
  return text_of_digest(digest.value());
}

CaseRange Description::range() const {
  return {.first = cases * (shard.index - 1) / shard.count,
          .end = cases * shard.index / shard.count};
}

std::uint64_t Description::seed_of(std::uint64_t index) const {
  Digest digest;
  digest.add_bits(seed);
  digest.add_bits(index);
  return digest.value() >> 16U;
}

std::string Description::difference_from(const Description& other) const {
  if (command != other.command) {
    return "command";
  }
  if (seed != other.seed) {
    return "seed";
  }
  if (platforms != other.platforms) {
    return "platforms";
  }
  for (const auto& [name, fingerprint] : fingerprints) {
    const auto found = other.fingerprints.find(name);
    if (found == other.fingerprints.end() || found->second != fingerprint) {
      return name;
    }
  }
  return cases != other.cases ? "number of cases" : "";
}

}  // namespace steertwin::sim
