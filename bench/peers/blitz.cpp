// Blitz++. Copies of an array share its memory, so the closures keep their arrays alive.
#include <blitz/array.h>

#include "serve.hpp"

using blitz::Range;

// The field has a layer of ghost cells, so that the step is one expression without a branch.
template <typename T> static Task wave(const Job &job) {
  const int d = job.shape[0], h = job.shape[1], w = job.shape[2];
  const Range z(0, d - 1), y(0, h - 1), x(0, w - 1);
  blitz::Array<T, 3> u(Range(-1, d), Range(-1, h), Range(-1, w)), before(d, h, w), next(d, h, w);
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
    next(z, y, x) = T(1.4) * u(z, y, x) - before(z, y, x) +
                    T(0.1) * (u(z - 1, y, x) + u(z + 1, y, x) + u(z, y - 1, x) + u(z, y + 1, x) + u(z, y, x - 1) +
                            u(z, y, x + 1));
  };
  return {run, next.data(), job.size};
}

template <typename T> static Task prepareIn(const Job &job) {
  using Line = blitz::Array<T, 1>;
  if (job.work == "wave") return wave<T>(job);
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
  if (job.work == "select") return {[=]() mutable { r(0) = sum(where(a > T(0.5), a * T(2), T(0))); }, r.data(), 1};
  throw std::runtime_error("unknown work " + job.work);
}

static Task prepare(const Job &job) { return job.dtype == "f64" ? prepareIn<double>(job) : prepareIn<float>(job); }

int main(int, char **arguments) { serve(arguments[1], BZ_PACKAGE_VERSION, prepare); }
