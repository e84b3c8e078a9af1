// Shapes: mistakes caught as you type
import { array, einsum, formula, ones, zeros } from 'ndfuse';
import { readImage } from 'ndfuse/io';
import { show } from 'playground';

// The type holds the dtype, the rank and the shape.
const a = array(
  [
    [1, 2, 3],
    [4, 5, 6],
  ],
  'f32',
);
const row = array([10, 20, 30], 'f32');

show(a.add(row), { title: 'Broadcast' });
show(einsum('ij,kj->ik', a, a), { title: 'Contraction' });
show(formula('where(a > 2, sqrt(a), 0)', { a }), { title: 'Formula' });

// Extents from a file have names in place of numbers.
const csv = new Blob(['height,mass\n1.6,55\n1.8,80\n1.7,72\n']);
const { data: table } = await readImage(csv, {
  dtype: 'f64',
  shape: ['person', 'trait'],
});
console.log('centred:', table.sub(table.mean(0)).eval());

// Delete a @ts-expect-error line to see the underline.
export function mistakes() {
  // @ts-expect-error: cannot broadcast [person, trait] with [person]
  table.sub(table.mean(1));
  // @ts-expect-error: cannot broadcast [2, 3] with [4, 5]
  a.add(zeros([4, 5]));
  // @ts-expect-error: axis 2 is out of range for rank 2
  a.sum(2);
  // @ts-expect-error: cannot reshape [2, 3] to [4, 2]
  a.reshape([4, 2]);
  // @ts-expect-error: index 'j' is both 3 and 2
  einsum('ij,jk->ik', a, ones([2, 2]));
  // @ts-expect-error: unknown name 'b'
  formula('a + b', { a });
}
