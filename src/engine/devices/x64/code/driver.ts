/*
 * The machine code that runs a job: lists of calls, on the calling thread and on threads of its own. Those cannot run
 * JavaScript. They spin briefly after a job, then sleep, and end when they have been idle for a while.
 */
import { limits } from '../../../../core/limits.js';
import {
  Assembler,
  at,
  Label,
  none,
  r10,
  r11,
  r12,
  r13,
  r14,
  r15,
  r8,
  r9,
  rax,
  rbp,
  rbx,
  rcx,
  rdi,
  rdx,
  rsi,
  rsp,
  type Memory,
  type Routine,
} from './assembler.js';

/**
 * Positions in a job, which is a list of doubles since JavaScript writes those fastest. Its body starts with the tasks.
 * - A task: the byte offset of its first record from the body, and a shift in bytes for each buffer.
 * - A record: the address of a routine (0 ends the list), the number of streams, planes, rows, count, the offset of the
 *   scalars, and for each stream its buffer, its offset and its three steps.
 */
export const jobWords = {
  threads: 0,
  firstTask: 1,
  endTask: 2,
  taskBytes: 3,
  bodyOffset: 4,
  /** By thread: the address of its scratch memory, which is buffer 0. */
  scratch: 8,
  /** By buffer: its address. */
  bases: 8 + limits.threads,
} as const;

/** Byte offsets in the memory that the threads share. What they all write has a cache line to itself. */
export const control = {
  remaining: 0,
  done: 64,
  generation: 128,
  sleepers: 136,
  job: 144,
  threads: 152,
  failed: 160,
  threadId: 168,
  threadAttributes: 256,
  /** By thread: whether it exists. */
  alive: 512,
  bytes: 512 + 8 * limits.threads,
} as const;

/** Some 50 to 100 microseconds: about what it costs to sleep and be woken. */
const spins = 2500;
const idleSeconds = 5;
const linux = { futex: 202, schedYield: 24, waitPrivate: 128, wakePrivate: 129, timedOut: -110 };
const savedRegisters = [rbx, rbp, r12, r13, r14, r15];

const jobWord = (job: number, position: number): Memory => at(job, 8 * position);

class DriverWriter {
  readonly assembler = new Assembler();
  readonly #control: Memory;
  readonly #createThread: Memory;
  readonly #idleTime: Memory;
  readonly #runTask = new Label();
  readonly #worker = new Label();

  constructor(controlAddress: number, createThread: number) {
    this.#control = this.assembler.data(controlAddress);
    this.#createThread = this.assembler.data(createThread);
    this.#idleTime = this.assembler.data(idleSeconds);
    this.assembler.data(0);
    this.#writeRunTask();
    this.#writeWorker();
  }

  #read(register: number, double: Memory): Assembler {
    return this.assembler.vector('vcvttsd2si', register, double);
  }

  /** Leaves rsp at a multiple of 64, with seven words free above it. Kernels then find it at a multiple too. */
  #enter(): void {
    for (const register of savedRegisters) this.assembler.op('push', register);
    this.assembler.op('mov', rbp, rsp).op('and.constant', rsp, -64).op('add.constant', rsp, -64);
    this.assembler.op('mov.store', at(rsp, 56), rbp);
  }

  #leave(): void {
    this.assembler.op('mov', rsp, at(rsp, 56));
    for (const register of savedRegisters.toReversed()) this.assembler.op('pop', register);
    this.assembler.op('ret');
  }

  /** Takes the job in rdi, scratch memory in rsi and the number of a task in rdx. Stops at a routine that gives up. */
  #writeRunTask(): void {
    const { assembler } = this;
    const [job, scratch, task, saved] = [0, 8, 16, 24].map((offset) => at(rsp, offset));
    const [record, routine, streams, cursor] = [r8, r9, r10, r11];
    const [done, inScratch] = [new Label(), new Label()];
    assembler.align(16).mark(this.#runTask);
    assembler.op('add.constant', rsp, -48).op('mov.store', job, rdi).op('mov.store', scratch, rsi);
    this.#read(rax, jobWord(rdi, jobWords.taskBytes)).op('imul', rdx, rax);
    this.#read(rcx, jobWord(rdi, jobWords.bodyOffset))
      .op('add', rcx, rdi)
      .op('add', rdx, rcx)
      .op('mov.store', task, rdx);
    this.#read(record, at(rdx)).op('add', record, rcx);

    const nextRecord = assembler.mark();
    this.#read(routine, at(record)).op('mov.constant', rax, 0).op('cmp.constant', routine, 0).jump(done, '=');
    assembler.op('mov', rsi, job).op('mov', rdi, scratch).op('mov', rdx, task);
    this.#read(streams, at(record, 8));
    for (const offset of [0, 8, 16]) this.#read(rax, at(record, 16 + offset)).op('mov.store', at(rdi, offset), rax);
    this.#read(rax, at(record, 40));
    this.#read(rcx, jobWord(rsi, jobWords.scratch)).op('add', rax, rcx).op('mov.store', at(rdi, 24), rax);
    assembler.op('add.constant', record, 48).op('lea', cursor, at(rdi, 32));

    const nextStream = assembler.mark();
    this.#read(rcx, at(record)).op('mov', rbx, rdi).op('cmp.constant', rcx, 0).jump(inScratch, '=');
    this.#read(rbx, at(rsi, 8 * jobWords.bases, rcx, 8));
    this.#read(rax, at(rdx, 8, rcx, 8))
      .op('add', rbx, rax)
      .mark(inScratch);
    this.#read(rax, at(record, 8)).op('add', rax, rbx).op('mov.store', at(cursor), rax);
    for (const offset of [8, 16, 24]) this.#read(rax, at(record, 8 + offset)).op('mov.store', at(cursor, offset), rax);
    assembler.op('add.constant', record, 40).op('add.constant', cursor, 32);
    assembler.op('add.constant', streams, -1).jump(nextStream, '≠');

    assembler.op('mov.store', saved, record).op('call', routine).op('mov', record, saved);
    assembler.op('cmp.constant', rax, 0).jump(nextRecord, '=').mark(done);
    assembler.op('add.constant', rsp, 48).vector('vzeroupper').op('ret');
  }

  /**
   * Takes tasks until none is left, as the thread whose number is at rsp. Leaves the control block's address in rbx.
   * The job stays as it is until every task that was taken is counted as done, so a late thread cannot read a stale one.
   */
  #drain(): void {
    const { assembler } = this;
    const [finished, counted] = [new Label(), new Label()];
    assembler.op('mov', rbx, this.#control);
    const take = assembler.mark();
    assembler.op('mov.constant', rax, -1).op('lock xadd', at(rbx, control.remaining), rax);
    assembler.op('cmp.constant', rax, 0).jump(finished, '<=');
    assembler.op('cmp.constant', at(rbx, control.failed), 0).jump(counted, '≠');
    assembler.op('mov', rdi, at(rbx, control.job)).op('mov', rcx, at(rsp));
    this.#read(rdx, jobWord(rdi, jobWords.endTask)).op('sub', rdx, rax);
    this.#read(rsi, at(rdi, 8 * jobWords.scratch, rcx, 8)).call(this.#runTask);
    assembler.op('mov', rbx, this.#control).op('cmp.constant', rax, 0).jump(counted, '=');
    assembler.op('mov.store', at(rbx, control.failed), rax).mark(counted);
    assembler.op('lock add', at(rbx, control.done), 1).jump(take).mark(finished);
  }

  #futex(operation: number): void {
    this.assembler.op('lea', rdi, at(rbx, control.generation)).op('mov.constant', rsi, operation);
    this.assembler.op('mov.constant', rax, linux.futex).op('syscall');
  }

  /** A thread's start routine, which gets its number. */
  #writeWorker(): void {
    const { assembler } = this;
    const [work, sleep, awake, wait] = [new Label(), new Label(), new Label(), new Label()];
    const unlessWanted = (label: Label): Assembler =>
      assembler.op('mov', rax, at(rsp)).op('cmp', rax, at(rbx, control.threads)).jump(label, '>=');
    assembler.align(16).mark(this.#worker);
    this.#enter();
    assembler.op('mov.store', at(rsp), rdi).mark(work);
    this.#drain();
    const watch = assembler.mark();
    assembler.op('mov.constant', rcx, spins);
    const poll = assembler.mark();
    unlessWanted(sleep).op('cmp.constant', at(rbx, control.remaining), 0).jump(work, '>');
    assembler.op('pause').op('add.constant', rcx, -1).jump(poll, '≠').mark(sleep);
    assembler.op('mov.32', rdx, at(rbx, control.generation)).op('lock add', at(rbx, control.sleepers), 1);
    unlessWanted(wait).op('cmp.constant', at(rbx, control.remaining), 0).jump(awake, '>').mark(wait);
    assembler.op('lea', r10, this.#idleTime);
    this.#futex(linux.waitPrivate);
    assembler.mark(awake);
    assembler.op('lock add', at(rbx, control.sleepers), -1).op('cmp.constant', rax, linux.timedOut).jump(watch, '≠');
    assembler.op('mov', rax, at(rsp)).op('mov.constant', at(rbx, control.alive, rax, 8), 0);
    this.#leave();
  }

  /** One that fails to start stays marked, and is not tried again. */
  #startMissingThreads(): void {
    const { assembler } = this;
    const [thread, started] = [r12, new Label()];
    assembler.op('mov.constant', thread, 1);
    const next = assembler.mark();
    const alive = at(rbx, control.alive, thread, 8);
    assembler.op('cmp.constant', alive, 0).jump(started, '≠').op('mov.constant', alive, 1);
    assembler.op('lea', rdi, at(rbx, control.threadId)).op('lea', rsi, at(rbx, control.threadAttributes));
    assembler.op('lea', rdx, at(none, this.#worker.position)).op('mov', rcx, thread);
    assembler.op('call', this.#createThread).mark(started);
    assembler.op('add.constant', thread, 1).op('cmp', thread, at(rbx, control.threads)).jump(next, '<');
  }

  /** The calling thread takes tasks too, and waits only for those that another has begun. */
  #share(taskCount: Memory): void {
    const { assembler } = this;
    const [allAwake, finished] = [new Label(), new Label()];
    assembler.op('mov', rbx, this.#control).op('mov.store', at(rbx, control.job), rdi);
    assembler.op('mov.store', at(rbx, control.threads), rax).op('mov.constant', at(rsp), 0);
    assembler.op('mov.constant', at(rbx, control.done), 0).op('mov.constant', at(rbx, control.failed), 0);
    this.#read(rax, jobWord(rdi, jobWords.endTask)).op('sub', rax, rdx).op('mov.store', taskCount, rax);
    assembler.op('mov.store', at(rbx, control.remaining), rax).op('lock add', at(rbx, control.generation), 1);
    assembler
      .op('cmp.constant', at(rbx, control.sleepers), 0)
      .jump(allAwake, '=')
      .op('mov.constant', rdx, limits.threads);
    this.#futex(linux.wakePrivate);
    assembler.mark(allAwake);
    this.#startMissingThreads();
    this.#drain();
    const wait = assembler.mark();
    assembler.op('mov.constant', rcx, spins);
    const poll = assembler.mark();
    assembler.op('mov', rax, at(rbx, control.done)).op('cmp', rax, taskCount).jump(finished, '=');
    assembler.op('pause').op('add.constant', rcx, -1).jump(poll, '≠');
    assembler.op('mov.constant', rax, linux.schedYield).op('syscall').jump(wait).mark(finished);
    assembler.op('mov', rax, at(rbx, control.failed));
  }

  /** A C function from the address of a job to 0, or to 1 if a routine gave up. */
  writeEntry(): number {
    const { assembler } = this;
    const [shared, done] = [new Label(), new Label()];
    const [job, task] = [at(rsp, 8), at(rsp, 16)];
    const entry = assembler.align(16).mark();
    this.#enter();
    this.#read(rdx, jobWord(rdi, jobWords.firstTask));
    this.#read(rax, jobWord(rdi, jobWords.threads)).op('cmp.constant', rax, 1).jump(shared, '>');
    assembler.op('mov.store', job, rdi);
    const next = assembler.mark();
    assembler.op('mov.store', task, rdx);
    this.#read(rsi, jobWord(rdi, jobWords.scratch)).call(this.#runTask).op('cmp.constant', rax, 0).jump(done, '≠');
    assembler.op('mov', rdi, job).op('mov', rdx, task).op('add.constant', rdx, 1);
    this.#read(rcx, jobWord(rdi, jobWords.endTask)).op('cmp', rdx, rcx).jump(next, '<').jump(done).mark(shared);
    this.#share(task);
    assembler.mark(done);
    this.#leave();
    return entry.position;
  }
}

export function driverRoutine(controlAddress: number, createThread: number): Routine {
  const writer = new DriverWriter(controlAddress, createThread);
  return { entry: writer.writeEntry(), bytes: writer.assembler.bytes };
}

/** A C function that gives its argument: the quickest way to the address of a typed array. */
export const identityRoutine = (): Routine => ({
  bytes: new Assembler().op('mov', rax, rdi).op('ret').bytes,
  entry: 0,
});

/** A C function that gives 1 if the processor has AVX2 and FMA, and the system keeps their registers. */
export function featureRoutine(): Routine {
  const assembler = new Assembler();
  const lacking = new Label();
  const demand = (register: number, bits: number): Assembler =>
    assembler.op('and.constant', register, bits).op('cmp.constant', register, bits).jump(lacking, '≠');
  const leaf = (number: number): Assembler =>
    assembler.op('mov.constant', rax, number).op('mov.constant', rcx, 0).op('cpuid');
  const [fma, osxsave, avx, avx2, vectorState] = [1 << 12, 1 << 27, 1 << 28, 1 << 5, 0b110];
  assembler.op('push', rbx).op('mov.constant', r8, 0);
  leaf(0).op('cmp.constant', rax, 7).jump(lacking, '<');
  leaf(1);
  demand(rcx, fma | osxsave | avx)
    .op('mov.constant', rcx, 0)
    .xgetbv();
  demand(rax, vectorState);
  leaf(7);
  demand(rbx, avx2).op('mov.constant', r8, 1).mark(lacking);
  assembler.op('mov', rax, r8).op('pop', rbx).op('ret');
  return { bytes: assembler.bytes, entry: 0 };
}
