/** What the flat view and the 3-D view share. */

/** Shares of each block, from 0 to 255. The same array means the same picture, so a view may skip its work. */
export interface Picture {
  readonly solid: Uint8Array;
  readonly liquid: Uint8Array | null;
  /** The part of the cell's height up to which the skeleton is drawn. */
  readonly skeletonHeight: number;
  /** The part of the cell's depth that is cut away. */
  readonly cut: number;
}

export type View = (picture: Picture) => void;

export type Color = readonly [number, number, number];

export const SOLID_COLOR: Color = [205, 192, 170];
export const LIQUID_COLOR: Color = [38, 132, 222];
export const VAPOR_COLOR: Color = [255, 255, 255];
