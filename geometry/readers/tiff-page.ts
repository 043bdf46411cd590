/** The pixels of one TIFF page, from its strips or tiles. */
import type { GeoTIFFImage } from 'geotiff';
import type { VoxelValues } from '../image.ts';
import { badImage } from './files.ts';
import type { ImageFile } from './image-file.ts';
import { MOST_BYTES } from './limits.ts';
import { TIFF_CODECS } from './tiff-codecs.ts';
import { type ByteOrder, decodeVoxels, type StoredType, unpackBits } from './voxel-types.ts';

interface RowFormat {
  readonly pixels: number;
  readonly bits: number;
  readonly type: StoredType;
  readonly byteOrder: ByteOrder;
  readonly predictor: number;
}

const PREDICTOR = { none: 1, horizontal: 2, floatingPoint: 3 };
/** No compression and PackBits. The tag means nothing there, but may be left over from a conversion. */
const WITHOUT_PREDICTOR = [1, 32773];
const SAVE_PLAINLY = 'Save it without compression, or with LZW, deflate or PackBits';

/** This predictor sorts a row's bytes by their significance, and stores their differences. */
function undoFloatPredictor(row: Uint8Array, pixels: number): Uint8Array {
  const bytes = new Uint8Array(row.length);
  const width = row.length / pixels;
  for (let i = 0, sum = 0; i < row.length; i++) {
    sum = (sum + row[i]) & 0xff;
    bytes[(i % pixels) * width + Math.floor(i / pixels)] = sum;
  }
  return bytes;
}

function decodeRow(row: Uint8Array, { pixels, bits, type, byteOrder, predictor }: RowFormat): VoxelValues {
  if (predictor === PREDICTOR.floatingPoint)
    return decodeVoxels(undoFloatPredictor(row, pixels), type, 'big');
  if (bits < 8) {
    const values = new Uint8Array(pixels);
    unpackBits(row, bits, values);
    return values;
  }
  if (predictor === PREDICTOR.none) return type === 'uint8' ? row : decodeVoxels(row, type, byteOrder);
  const values = decodeVoxels(row, type, byteOrder);
  // Floats are differenced as the integers that their bits spell.
  const words = type === 'float32' ? new Uint32Array(values.buffer) : values;
  for (let x = 1; x < pixels; x++) words[x] += words[x - 1];
  return values;
}

function isUsable({ predictor, type, bits }: RowFormat): boolean {
  if (predictor === PREDICTOR.floatingPoint) return type.startsWith('float');
  return predictor === PREDICTOR.none || (predictor === PREDICTOR.horizontal && bits >= 8 && bits <= 32);
}

export async function decodePage(
  { path, bytes }: ImageFile,
  page: GeoTIFFImage,
  type: StoredType,
  values: VoxelValues,
): Promise<void> {
  const directory = page.fileDirectory;
  const compression = Number((await directory.loadValue('Compression')) ?? 1);
  const unpack = TIFF_CODECS.get(compression);
  if (!unpack) throw badImage(path, `uses TIFF compression ${compression}`, SAVE_PLAINLY);
  const [width, height] = [page.getWidth(), page.getHeight()];
  const [blockWidth, blockHeight] = [page.getTileWidth(), page.getTileHeight()];
  const hasPredictor = !WITHOUT_PREDICTOR.includes(compression) && directory.hasTag('Predictor');
  const format: RowFormat = {
    pixels: blockWidth,
    bits: page.getBitsPerSample(),
    type,
    byteOrder: page.littleEndian ? 'little' : 'big',
    predictor: hasPredictor ? Number(await directory.loadValue('Predictor')) : PREDICTOR.none,
  };
  if (!isUsable(format)) throw badImage(path, `uses predictor ${format.predictor} on ${type}`, SAVE_PLAINLY);

  const kind = page.isTiled ? 'Tile' : 'Strip';
  const offsets = ((await directory.loadValue(`${kind}Offsets`)) ?? []) as ArrayLike<number | bigint>;
  const lengths = ((await directory.loadValue(`${kind}ByteCounts`)) ?? []) as ArrayLike<number | bigint>;
  const across = Math.ceil(width / blockWidth);
  const rowLength = Math.ceil((blockWidth * format.bits) / 8);
  const fullLength = rowLength * blockHeight;
  const mismatch = (): Error => badImage(path, 'is damaged: the data of a page does not match its size');
  if (offsets.length !== across * Math.ceil(height / blockHeight) || !(fullLength <= MOST_BYTES))
    throw mismatch();

  for (let block = 0; block < offsets.length; block++) {
    const [offset, length] = [Number(offsets[block]), Number(lengths[block])];
    if (!(offset > 0 && length > 0 && offset + length <= bytes.length)) {
      throw badImage(path, 'lacks data, as if it were cut short');
    }
    const [left, top] = [(block % across) * blockWidth, Math.floor(block / across) * blockHeight];
    const rows = Math.min(blockHeight, height - top);
    const data = unpack(bytes.subarray(offset, offset + length), fullLength);
    // The last strip may or may not be padded to the length of the others.
    if (data.length !== rows * rowLength && data.length !== fullLength) throw mismatch();
    for (let y = 0; y < rows; y++) {
      const row = decodeRow(data.subarray(y * rowLength, (y + 1) * rowLength), format);
      values.set(row.subarray(0, width - left), (top + y) * width + left);
    }
  }
}
