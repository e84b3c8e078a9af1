"""The twins of finance.js."""
import math

import numpy as np

RATE, VOLATILITY = 0.03, 0.25


def normal_cdf(x):
    t = 1 / (1 + 0.2316419 * np.abs(x))
    series = ((((1.330274429 * t - 1.821255978) * t + 1.781477937) * t - 0.356563782) * t + 0.31938153) * t
    tail = np.exp(x**2 / -2) / math.sqrt(2 * math.pi) * series
    return np.where(x > 0, 1 - tail, tail)


def black_scholes(spots, strikes, terms):
    spot, strike, years = 50 * spots + 75, 50 * strikes + 75, 2 * terms + 0.25
    spread = VOLATILITY * np.sqrt(years)
    d1 = (np.log(spot / strike) + (RATE + VOLATILITY**2 / 2) * years) / spread
    return spot * normal_cdf(d1) - strike * np.exp(-RATE * years) * normal_cdf(d1 - spread)


def binomial_tree(steps):
    up, growth = math.exp(VOLATILITY / math.sqrt(steps)), math.exp(RATE / steps)
    chance = (growth - 1 / up) / (up - 1 / up)
    prices = 100 * up ** (2.0 * np.arange(steps + 1) - steps)
    values = np.maximum(100 - prices, 0)
    for _ in range(steps):
        prices = prices[:-1] * up
        held = (chance * values[1:] + (1 - chance) * values[:-1]) / growth
        values = np.maximum(held, 100 - prices)
    return values[0]


def asian_option(radii, angles):
    dt = 1 / radii.shape[1]
    shocks = np.sqrt(-2 * np.log1p(-radii)) * np.cos(2 * np.pi * angles)
    returns = VOLATILITY * math.sqrt(dt) * shocks + (RATE - VOLATILITY**2 / 2) * dt
    paths = 100 * np.exp(returns.cumsum(1))
    return math.exp(-RATE) * np.maximum(paths.mean(1) - 100, 0).mean()
