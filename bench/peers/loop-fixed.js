// Loops that close over their arrays. While such a closure is the only one of its kind, V8 compiles the addresses and
// lengths into it and drops the checks, which no reusable function gets. So each task imports this file anew.

export function mulAdd(job) {
  const [r, a, b, c, d] = [job.output(), ...[0, 1, 2, 3].map(job.input)];
  const { length } = r;
  return () => {
    for (let i = 0; i < length; i++) r[i] = a[i] * b[i] + c[i] * d[i];
    return r;
  };
}

export function expSin(job) {
  const [r, a, b] = [job.output(), job.input(0), job.input(1)];
  const { length } = r;
  return () => {
    for (let i = 0; i < length; i++) r[i] = Math.exp(-a[i] * a[i]) * Math.sin(b[i]);
    return r;
  };
}

export function distance(job) {
  const [a, b] = [job.input(0), job.input(1)];
  const { length } = a;
  return () => {
    let sum = 0;
    for (let i = 0; i < length; i++) sum += (a[i] - b[i]) * (a[i] - b[i]);
    return sum;
  };
}

export function select(job) {
  const a = job.input(0);
  const { length } = a;
  return () => {
    let sum = 0;
    for (let i = 0; i < length; i++) sum += 2 * a[i] * +(a[i] > 0.5);
    return sum;
  };
}

export function add(job) {
  const [r, a, b] = [job.output(), job.input(0), job.input(1)];
  const { length } = r;
  return () => {
    for (let i = 0; i < length; i++) r[i] = a[i] + b[i];
    return r;
  };
}
