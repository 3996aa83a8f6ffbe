#include "sim/rig/held_frames.hpp"

#include <algorithm>

namespace steertwin::sim {

HeldFrames::HeldFrames(std::span<const bus::Message> messages) : messages_{messages} {
  index_by_id_.fill(kForeign);
  for (const bus::Message& message : messages) {
    index_by_id_[message.id] = static_cast<std::uint8_t>(layouts_.size());
    only_slots_.at(layouts_.size()) =
        message.module_code ? kSeveralSlots : static_cast<std::uint8_t>(held_.size());
    Layout& layout = layouts_.emplace_back(Layout{.first_slot = held_.size()});
    for (const bus::Signal& signal : message.signals) {
      if (signal.page && std::ranges::count(layout.pages, *signal.page) == 0) {
        layout.pages.push_back(*signal.page);
      }
    }
    const std::size_t senders = message.module_code ? bus::kModules.size() : 1;
    held_.resize(held_.size() + senders * (1 + layout.pages.size()));
  }
}

std::size_t HeldFrames::slot_of(std::size_t message, bus::Module sender,
                                std::optional<std::int64_t> page) const {
  const auto& [first_slot, pages] = layouts_[message];
  const std::size_t sender_index = messages_[message].module_code ? bus::index_of(sender) : 0;
  const auto found = page ? std::ranges::find(pages, *page) : pages.end();
  const auto page_slot =
      static_cast<std::size_t>(found == pages.end() ? 0 : found - pages.begin() + 1);
  return first_slot + sender_index * (1 + pages.size()) + page_slot;
}

void HeldFrames::hold_shared(std::size_t index, const bus::Frame& frame) {
  const bus::Message& message = messages_[index];
  if (const std::optional<bus::Module> sender = message.module_in(frame.payload)) {
    hold(slot_of(index, *sender, std::nullopt), frame);
    if (message.multiplexer) {
      hold(slot_of(index, *sender, message.multiplexer->read(frame.payload)), frame);
    }
  }
}

}  // namespace steertwin::sim
