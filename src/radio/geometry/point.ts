/** A place on the ground, in metres. */
export interface Point {
  x: number;
  y: number;
}
