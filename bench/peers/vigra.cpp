// VIGRA. Its axes run from the fastest to the slowest, and its default border is our 'mirror'.
#include <memory>
#include <vigra/config_version.hxx>
#include <vigra/multi_array.hxx>
#include <vigra/multi_convolution.hxx>

#include "serve.hpp"

using Volume = vigra::MultiArray<3, float>;

static Task prepare(const Job &job) {
  if (job.work != "gaussian") throw std::runtime_error("unknown work " + job.work);
  const vigra::Shape3 shape(job.shape[2], job.shape[1], job.shape[0]);
  const auto x = std::make_shared<Volume>(shape), r = std::make_shared<Volume>(shape, 1.0f);
  job.read(0, x->data());
  const auto options = vigra::ConvolutionOptions<3>().stdDev(2).filterWindowSize(4);
  return {[=] { vigra::gaussianSmoothMultiArray(*x, *r, options); }, r->data(), job.size};
}

int main(int, char **arguments) { serve(arguments[1], VIGRA_VERSION, prepare); }
