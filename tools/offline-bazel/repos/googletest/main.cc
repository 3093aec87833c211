#include <gtest/gtest.h>

int main() {
  for (auto test : stand_in::tests()) test();
  return stand_in::failures() > 0;
}
