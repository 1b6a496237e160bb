// Text as a zlib stream in Base64, as a lesson's link and a stored scene hold it.
const AT_A_TIME = 2 ** 15; // bytes, which become the arguments of one call

/** @param {string} text @returns {Promise<string>} in the alphabet for links, without padding */
export async function deflated(text) {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  let characters = "";
  for (let start = 0; start < bytes.length; start += AT_A_TIME) characters += String.fromCharCode(...bytes.subarray(start, start + AT_A_TIME));
  return btoa(characters).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/**
 * @param {string} packed in either alphabet. A damaged one is rejected, since zlib has a checksum.
 * @param {number} [longest] after so many characters the rest is left out
 * @returns {Promise<string>}
 */
export async function inflated(packed, longest = Infinity) {
  const characters = atob(packed.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  const reader = new Response(bytes).body.pipeThrough(new DecompressionStream("deflate")).pipeThrough(new TextDecoderStream()).getReader();
  let text = "";
  while (text.length <= longest) {
    const { done, value } = await reader.read();
    if (done) break;
    text += value;
  }
  return text;
}
