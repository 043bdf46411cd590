/** The reciprocal roots of the fourth-kind Chebyshev smoother for eigenvalues up to 1 (Lottes 2023). */
export function chebyshevSteps(degree: number): number[] {
  const angle = Math.PI / (2 * degree + 1);
  return Array.from({ length: degree }, (_, k) => Math.sin(angle * (degree - k)) ** -2);
}
