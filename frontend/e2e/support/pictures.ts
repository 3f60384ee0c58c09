import { crc32, deflateSync } from "node:zlib";
import { expect, type Locator } from "@playwright/test";

const colourOf = (n: number) => [60 + ((n * 53) % 160), 70 + ((n * 97) % 140), 90 + ((n * 31) % 150)];

function chunk(type: string, data: Buffer) {
  const whole = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  whole.writeUInt32BE(data.length);
  whole.writeUInt32BE(crc32(whole.subarray(4, -4)), whole.length - 4);
  return whole;
}

/** A 640 by 480 PNG of a disc in the nth colour. */
export function picture(n: number) {
  const [width, height, disc, ground] = [640, 480, colourOf(n), [232, 228, 220]];
  const lines = Buffer.alloc(height * (1 + 3 * width));
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      lines.set(Math.hypot(x - 320, y - 240) < 170 ? disc : ground, y * (1 + 3 * width) + 1 + 3 * x);
    }
  }
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    chunk("IHDR", Buffer.from("00000280000001e00802000000", "hex")),
    chunk("IDAT", deflateSync(lines)),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}

/** Fails unless the browser decodes the image in `place`, and finds the nth colour at its centre. */
export async function expectPicture(place: Locator, n: number) {
  const centre = await place.locator("img").evaluate(async (image: HTMLImageElement) => {
    await image.decode();
    const canvas = new OffscreenCanvas(1, 1).getContext("2d");
    canvas.drawImage(image, -image.naturalWidth / 2, -image.naturalHeight / 2);
    return [...canvas.getImageData(0, 0, 1, 1).data];
  });
  // JPEG shifts colours a little.
  for (const [channel, value] of colourOf(n).entries()) expect(Math.abs(centre[channel] - value)).toBeLessThan(8);
}
