import fc from 'fast-check';
import { expect, test } from 'vitest';
import { poreRadii } from '../../geometry/drainage.ts';
import { voxelizeShape } from '../../geometry/shapes.ts';
import { balancedBounds } from '../../geometry/slabs.ts';
import { surfaceArea } from '../../geometry/surface-measures.ts';
import { voxelWall } from '../../geometry/wall.ts';

test('slabs are never empty, and differ in work by no more than their heaviest planes', () => {
  const planes = fc.array(fc.integer({ min: 0, max: 100 }), { minLength: 6, maxLength: 60 });
  const property = fc.property(planes, fc.integer({ min: 1, max: 6 }), (work, count) => {
    const bounds = balancedBounds(work, count);
    const total = (from, to) => work.slice(from, to).reduce((a, b) => a + b, 0);
    expect([bounds.length, bounds[0], bounds[count]]).toEqual([count + 1, 0, work.length]);
    for (let rank = 0; rank < count; rank++) {
      expect(bounds[rank + 1]).toBeGreaterThan(bounds[rank]);
      expect(total(bounds[rank], bounds[rank + 1])).toBeLessThanOrEqual(total(0) / count + Math.max(...work));
    }
  });
  fc.assert(property, { seed: 3 });
});

test.each(['periodic', 'mirror'])(
  'with %s faces, slabs have the radii and the wall of the whole',
  (faces) => {
    const size = [12, 14, 70];
    const phase = voxelizeShape(
      { kind: 'gaussian-field', correlationLength: 6, porosity: 0.5, seed: 1 },
      size,
    );
    const cell = { size, faces, phase };
    const slabs = [
      { from: 0, to: 22 },
      { from: 22, to: 23 },
      { from: 23, to: 70 },
    ];
    expect(slabs.flatMap((slab) => [...poreRadii(cell, slab)])).toEqual([...poreRadii(cell)]);
    const [whole, parts] = [voxelWall(cell, phase), slabs.map((slab) => voxelWall(cell, phase, slab))];
    expect(parts.reduce((count, part) => count + part.triangles.length, 0)).toBe(whole.triangles.length);
    expect(parts.reduce((area, part) => area + surfaceArea(part), 0) / surfaceArea(whole)).toBeCloseTo(1, 5);
  },
);
