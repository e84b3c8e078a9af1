/*
 * Gives registers to the variables that outlive a block: the busiest get one throughout, and the rest a home in memory.
 * Values within a block share the remaining registers, which `emit.ts` deals out.
 */
import type { Vector } from '../../vector/machine.js';
import { at, none, r10, r11, r12, r13, r14, r15, r8, r9, rbp, rbx, rcx, rsi, rsp, type Memory } from './assembler.js';
import { vectorForms } from './forms.js';
import { exchangeBytes, type Block, type Listing, type VectorOperation, type VectorVariable } from './listing.js';

export const vectorRegisters = 16;

/** rax and rdx stand in for variables that are in memory, and rdi points at the words of the call. */
const integerRegisters = [rcx, rsi, rbx, rbp, r8, r9, r10, r11, r12, r13, r14, r15];

/** An instruction has at most three sources, and its target can replace one. */
const fewestFree = 3;

export class Frame {
  bytes = exchangeBytes;

  take(bytes: number): Memory {
    const offset = Math.ceil(this.bytes / bytes) * bytes;
    this.bytes = offset + bytes;
    return at(rsp, offset);
  }
}

export const outlivesBlock = ({ firstBlock, lastBlock }: VectorVariable): boolean => firstBlock !== lastBlock;

/** Which of the sources may be in memory, or -1. */
export function memorySource({ form, target, address }: VectorOperation): number {
  return address || !form.takesMemory || target === none || form.rm === 0 ? none : form.rm - 1;
}

/**
 * Lets an instruction read memory itself, where it is the only reader of a load.
 *
 *     t = [p];  u = t * v   →   u = v * [p]
 */
function foldLoads(block: Block, vectors: readonly VectorVariable[]): void {
  const plainLoad = vectorForms.get('vmovups');
  const pending = new Map<Vector, VectorOperation>();
  const folded = new Set<unknown>();
  for (const operation of block.operations) {
    if (operation.kind !== 'vector' || operation.target === none) {
      // A store or a change of address comes between.
      if (pending.size > 0) pending.clear();
      continue;
    }
    const { form, target, sources } = operation;
    if (form === plainLoad && operation.address) {
      const variable = vectors[target];
      if (variable.reads === 0) folded.add(operation);
      else if (variable.reads === 1 && variable.writes === 1 && !outlivesBlock(variable))
        pending.set(target, operation);
      continue;
    }
    const slot = memorySource(operation);
    if (slot === none) continue;
    const position = pending.has(sources[slot]) ? slot : form.commutes && pending.has(sources[0]) ? 0 : none;
    const load = pending.get(sources[position]);
    if (!load) continue;
    operation.address = load.address;
    operation.sources = sources.toSpliced(position, 1);
    folded.add(load);
  }
  if (folded.size > 0) block.operations = block.operations.filter((operation) => !folded.has(operation));
}

/** The most registers that the block's own values need at one time. */
function pressureOf({ operations }: Block, vectors: readonly VectorVariable[], isLive: Uint8Array): number {
  let [live, peak] = [0, fewestFree];
  for (let i = operations.length - 1; i >= 0; i--) {
    const operation = operations[i];
    if (operation.kind !== 'vector') continue;
    const { target, sources } = operation;
    if (target !== none && isLive[target]) {
      isLive[target] = 0;
      live--;
    }
    for (let k = 0; k < sources.length; k++) {
      if (isLive[sources[k]] || outlivesBlock(vectors[sources[k]])) continue;
      isLive[sources[k]] = 1;
      live++;
    }
    if (live > peak) peak = live;
  }
  return peak;
}

/** Gives, by block, a mask of the vector registers that longer-lived variables hold. */
function allocateVectors({ blocks, loops, vectors }: Listing, frame: Frame): number[] {
  const isLive = new Uint8Array(vectors.length);
  const pressures = blocks.map((block) => pressureOf(block, vectors, isLive));
  const taken = blocks.map(() => 0);
  const free = blocks.map(() => vectorRegisters);
  // A value carried round a loop would wait for memory at every turn.
  const worth = ({ weight, writes }: VectorVariable): number => (writes > 1 ? 8 * weight : weight);
  for (const variable of vectors.filter(outlivesBlock).sort((a, b) => worth(b) - worth(a))) {
    const { firstBlock, deepest } = variable;
    for (const { first, last } of loops)
      if (firstBlock < first && variable.lastBlock >= first && variable.lastBlock < last) variable.lastBlock = last;
    let held = 0;
    for (let b = firstBlock; b <= variable.lastBlock; b++) {
      const needed = variable.writes > 1 || blocks[b].depth < deepest ? fewestFree : pressures[b];
      held |= free[b] > needed ? taken[b] : -1;
    }
    const register = 31 - Math.clz32(~held & (2 ** vectorRegisters - 1));
    if (register === none) variable.home ??= frame.take(32);
    else {
      variable.register = register;
      for (let b = firstBlock; b <= variable.lastBlock; b++) {
        taken[b] |= 1 << register;
        free[b]--;
      }
    }
  }
  return taken;
}

function allocateIntegers({ integers }: Listing, frame: Frame): void {
  const open = integers.filter(({ register, weight }) => register === none && weight > 0);
  open.sort((a, b) => b.weight - a.weight);
  open.forEach((variable, rank) => {
    variable.register = integerRegisters[rank] ?? none;
    if (variable.register === none) variable.home ??= frame.take(8);
  });
}

export function allocate(listing: Listing): { frame: Frame; taken: readonly number[] } {
  const frame = new Frame();
  for (const block of listing.blocks) if (block.operations.length > 1) foldLoads(block, listing.vectors);
  allocateIntegers(listing, frame);
  return { frame, taken: allocateVectors(listing, frame) };
}
