/** The kernel's angles are in turns. */
export const turns = (degrees: number): number => degrees / 360;
