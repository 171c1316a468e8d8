// The vector instructions that the native kernel can be compiled for.

export interface InstructionSet {
  name: string;
  /** Node's name for the architecture. */
  arch: string;
  /** As Linux lists them in /proc/cpuinfo. The compiler knows them by the same names. */
  features: string[];
  /** Snapshots in a vector. */
  lanes: 8 | 16;
}

/** The widest comes first. Every 64-bit Arm processor has NEON, and enough registers for a vector to take two. */
const INSTRUCTION_SETS: InstructionSet[] = [
  { name: 'AVX-512', arch: 'x64', features: ['avx2', 'avx512f', 'avx512dq', 'avx512bw', 'avx512vl'], lanes: 16 },
  { name: 'AVX2', arch: 'x64', features: ['avx2'], lanes: 8 },
  { name: 'NEON', arch: 'arm64', features: [], lanes: 8 },
];

export const bestInstructionSet = (arch: string, features: ReadonlySet<string>): InstructionSet | undefined =>
  INSTRUCTION_SETS.find((set) => set.arch === arch && set.features.every((feature) => features.has(feature)));
