#include "reports/tables/file_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

namespace mhdbench {

std::string safe_file_name(std::string_view text) {
  constexpr std::size_t longest = 80;  // Leaves room for suffixes within any system's limit.
  std::string name;
  for (const char c : text) {
    const bool kept = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
    if (kept || (c == '_' && !name.empty())) {
      name += c;
    } else if (!name.empty() && name.back() != '-') {
      name += '-';
    }
  }
  name.resize(std::min(name.size(), longest));
  if (name.ends_with('-')) name.pop_back();
  return name.empty() ? "unnamed" : name;
}

std::string FileNames::unique(std::string_view text) {
  const std::string base = safe_file_name(text);
  for (int count = 1;; ++count) {
    std::string name = count == 1 ? base : fmt::format("{}-{}", base, count);
    std::string folded = name;
    for (char& c : folded) c = static_cast<char>(std::tolower(c));
    if (taken_.insert(folded).second) return name;
  }
}

}  // namespace mhdbench
