// Empty, but there: `import { type Dims } from 'ndfuse/types'` can compile to an import of nothing.
export {};
