/** The maths functions, as programs of primitives on f32 or f64 terms. docs/accuracy.md has their errors. */
export const unaryMaths = {} as const;

export const binaryMaths = {} as const;

export const complexMaths = {} as const;
