// Blitz++. Copies of an array share its memory, so the closures keep their arrays alive.
#include <blitz/array.h>

#include "serve.hpp"

using blitz::Range;
using Line = blitz::Array<float, 1>;
using Volume = blitz::Array<float, 3>;

// The field has a layer of ghost cells, so that the step is one expression without a branch.
static Task wave(const Job &job) {
  const int d = job.shape[0], h = job.shape[1], w = job.shape[2];
  const Range z(0, d - 1), y(0, h - 1), x(0, w - 1);
  Volume u(Range(-1, d), Range(-1, h), Range(-1, w)), before(d, h, w), next(d, h, w);
  job.read(0, next.data());
  job.read(1, before.data());
  u(z, y, x) = next;
  auto run = [=]() mutable {
    u(-1, y, x) = u(1, y, x);
    u(d, y, x) = u(d - 2, y, x);
    u(z, -1, x) = u(z, 1, x);
    u(z, h, x) = u(z, h - 2, x);
    u(z, y, -1) = u(z, y, 1);
    u(z, y, w) = u(z, y, w - 2);
    next(z, y, x) = 1.4f * u(z, y, x) - before(z, y, x) +
                    0.1f * (u(z - 1, y, x) + u(z + 1, y, x) + u(z, y - 1, x) + u(z, y + 1, x) + u(z, y, x - 1) +
                            u(z, y, x + 1));
  };
  return {run, next.data(), job.size};
}

static Task prepare(const Job &job) {
  if (job.work == "wave") return wave(job);
  const auto input = [&](int k) {
    Line values(job.size);
    job.read(k, values.data());
    return values;
  };
  Line a = input(0), b = input(1), r(job.size);
  r = 0;
  if (job.work == "mulAdd")
    return {[=, c = input(2), d = input(3)]() mutable { r = a * b + c * d; }, r.data(), job.size};
  if (job.work == "expSin") return {[=]() mutable { r = exp(-a * a) * sin(b); }, r.data(), job.size};
  if (job.work == "add") return {[=]() mutable { r = a + b; }, r.data(), job.size};
  if (job.work == "distance") return {[=]() mutable { r(0) = sum(pow2(a - b)); }, r.data(), 1};
  if (job.work == "select") return {[=]() mutable { r(0) = sum(where(a > 0.5f, a * 2.0f, 0.0f)); }, r.data(), 1};
  throw std::runtime_error("unknown work " + job.work);
}

int main(int, char **arguments) { serve(arguments[1], BZ_PACKAGE_VERSION, prepare); }
