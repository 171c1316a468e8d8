// A release, for the test of the check itself.
export function widened(): Promise<{ mean: number }>;
export function narrowed(spacing: number | string): void;
export function stricter(options: { threads?: number }): void;
export function lostOption(options: { bs?: { tilt?: number; height?: number } }): void;
export function grown(options: { threads?: number }): { mean: number };
export type Gone = number;
export type Names = 'none' | 'full';
