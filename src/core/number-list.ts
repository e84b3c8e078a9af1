/** A list of numbers that is built anew for every statement, as a key. Its storage is used again. */
export class NumberList {
  readonly values = new Array<number>(256).fill(0);
  length = 0;

  clear(): this {
    this.length = 0;
    return this;
  }

  add(value: number): void {
    this.values[this.length++] = value;
  }

  addAll(values: readonly number[]): void {
    const { values: own, length } = this;
    for (let i = 0; i < values.length; i++) own[length + i] = values[i];
    this.length = length + values.length;
  }

  /** With its length, which tells it from what follows. */
  addList(values: readonly number[]): void {
    this.add(values.length);
    this.addAll(values);
  }

  hash(): number {
    const { values, length } = this;
    let hash = 0;
    for (let i = 0; i < length; i++) hash = Math.imul(hash, 1000003) ^ values[i];
    return hash >> 2;
  }

  copy(): number[] {
    return this.values.slice(0, this.length);
  }

  equals(other: readonly number[]): boolean {
    const { values, length } = this;
    if (other.length !== length) return false;
    for (let i = 0; i < length; i++) if (values[i] !== other[i]) return false;
    return true;
  }
}
