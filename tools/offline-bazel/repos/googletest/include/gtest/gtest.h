// TEST and EXPECT_EQ, and no more.
#pragma once
#include <cstdio>
#include <vector>

namespace stand_in {
inline std::vector<void (*)()> &tests() {
  static std::vector<void (*)()> all;
  return all;
}
inline int &failures() {
  static int count;
  return count;
}
}  // namespace stand_in

#define TEST(suite, name)                                                                       \
  static void suite##_##name();                                                                 \
  static bool suite##_##name##_is_added = (stand_in::tests().push_back(suite##_##name), true); \
  static void suite##_##name()

#define EXPECT_EQ(a, b) (void)((a) == (b) || (std::printf("%s:%d: Failure\n", __FILE__, __LINE__), ++stand_in::failures()))
