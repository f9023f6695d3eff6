/* The baseline for models that only jump: the direct method (Gillespie, 1977) written by hand for
 * published/futile-cycle.yaml, as plain Monte Carlo.
 *
 *   gcc -O3 -march=native direct.c -lm -o direct
 *   ./direct SECONDS
 *
 * Prints one JSON line. A step is one jump.
 */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { JUMPS = 6, LOWEST = 25 };
static const double HORIZON = 100;

/* SplitMix64, as a number strictly between 0 and 1. */
static double uniform(void) {
  static uint64_t state;
  uint64_t bits = state += 0x9E3779B97F4A7C15u;
  bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9u;
  bits = (bits ^ bits >> 27) * 0x94D049BB133111EBu;
  return (((bits ^ bits >> 31) >> 11) + 0.5) * 0x1p-53;
}

/* Follows one path, and says whether it hit. */
static int path(long *steps) {
  int e = 1, a = 50, ea = 0, f = 1, b = 50, fb = 0;
  for (double time = 0; b > LOWEST; ++*steps) {
    double rates[JUMPS] = {e * a, ea, 0.1 * ea, f * b, fb, 0.1 * fb}, total = 0;
    for (int k = 0; k < JUMPS; k++) total += rates[k];
    time -= log(uniform()) / total;
    if (time > HORIZON) return 0;
    int jump = 0;
    for (double pick = uniform() * total; jump < JUMPS - 1 && (pick -= rates[jump]) >= 0;) jump++;
    switch (jump) {
      case 0: e--, a--, ea++; break;
      case 1: e++, a++, ea--; break;
      case 2: e++, b++, ea--; break;
      case 3: f--, b--, fb++; break;
      case 4: f++, b++, fb--; break;
      default: f++, a++, fb--;
    }
  }
  return 1;
}

int main(int argc, char **argv) {
  double wanted = argc > 1 ? atof(argv[1]) : 3, seconds = 0;
  long steps = 0, hits = 0;
  while (seconds < wanted) {
    for (int k = 0; k < 1000; k++) hits += path(&steps);
    seconds = (double)clock() / CLOCKS_PER_SEC;
  }
  printf("{\"hits\": %ld, \"stepsPerSecond\": %.4g}\n", hits, steps / seconds);
}
