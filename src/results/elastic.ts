/** What the elastic step adds to the results, besides the poroelastic constants. */
export type ElasticFindings = Record<never, never>;
