export const CONTROLS = 6;
export const LEAST_REGRESSED_SECTORS = 50;
