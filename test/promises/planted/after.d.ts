// Each of these breaks a program written against before.d.ts, except `grown` and `added`.
export function widened(): Promise<{ mean: number | undefined }>;
export function narrowed(spacing: number): void;
export function stricter(options: { threads: number }): void;
export function lostOption(options: { bs?: { tilt?: number } }): void;
export function grown(options?: { threads?: number | 'all'; kernel?: string }): { mean: number; halfWidth: number };
export function added(): void;
export type Names = 'none';
