// Option pricing.
import { nd } from '../peers/build.js';

const { arange, where } = nd;
const [rate, volatility] = [0.03, 0.25];

/** Formula 26.2.17 of Abramowitz and Stegun, since NumPy has no error function. */
function normalCdf(x) {
  const t = x.abs().mul(0.2316419).add(1).pow(-1);
  const series = t
    .mul(1.330274429)
    .sub(1.821255978)
    .mul(t)
    .add(1.781477937)
    .mul(t)
    .sub(0.356563782)
    .mul(t)
    .add(0.31938153)
    .mul(t);
  const tail = x
    .pow(2)
    .div(-2)
    .exp()
    .div(Math.sqrt(2 * Math.PI))
    .mul(series);
  return where(x.gt(0), tail.neg().add(1), tail);
}

/** European calls by the formula of Black and Scholes. */
export function blackScholes(spots, strikes, terms) {
  const [spot, strike, years] = [spots.mul(50).add(75), strikes.mul(50).add(75), terms.mul(2).add(0.25)];
  const spread = years.sqrt().mul(volatility);
  const d1 = spot
    .div(strike)
    .log()
    .add(years.mul(rate + volatility ** 2 / 2))
    .div(spread);
  return spot
    .mul(normalCdf(d1))
    .sub(strike.mul(years.mul(-rate).exp()).mul(normalCdf(d1.sub(spread))))
    .eval();
}

/** An American put on the tree of Cox, Ross and Rubinstein. */
export function binomialTree(steps) {
  const [up, growth] = [Math.exp(volatility / Math.sqrt(steps)), Math.exp(rate / steps)];
  const chance = (growth - 1 / up) / (up - 1 / up);
  let prices = arange(steps + 1)
    .mul(2)
    .sub(steps)
    .mul(Math.log(up))
    .exp()
    .mul(100)
    .eval();
  let values = prices.neg().add(100).maximum(0).eval();
  for (let step = 0; step < steps; step++) {
    prices = prices.slice(':-1').mul(up).eval();
    const held = values
      .slice('1:')
      .mul(chance)
      .add(values.slice(':-1').mul(1 - chance))
      .div(growth);
    values = held.maximum(prices.neg().add(100)).eval();
  }
  return values.get(0);
}

/** An Asian call by Monte Carlo. Box and Muller's transform turns two [paths, days] of uniform draws into shocks. */
export function asianOption(radii, angles) {
  const dt = 1 / radii.shape[1];
  const shocks = radii
    .neg()
    .log1p()
    .mul(-2)
    .sqrt()
    .mul(angles.mul(2 * Math.PI).cos());
  const returns = shocks.mul(volatility * Math.sqrt(dt)).add((rate - volatility ** 2 / 2) * dt);
  const paths = returns.cumsum(1).exp().mul(100);
  return Math.exp(-rate) * paths.mean(1).sub(100).maximum(0).mean();
}
