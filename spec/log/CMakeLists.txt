target_sources(steertwin_spec PRIVATE
  census.cpp
  doubts.cpp
  log_check.cpp
  recording.cpp
  rulings.cpp
  story/cause.cpp
  story/control_story.cpp
  story/dataspeed_story.cpp
  story/excerpt.cpp
  story/kit_causes.cpp
  story/oscc_story.cpp
  story/presence.cpp
  story/ulc_story.cpp
  timeouts.cpp
  traffic.cpp)
