// Sends a file's bytes in pieces, since one large message would drop the connection.
const PIECE_BYTES = 2 ** 21;

const inBase64 = (blob) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(blob.size ? reader.result.slice(reader.result.lastIndexOf(",") + 1) : "");
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });

// Returns `upload(file, onProgress, signal)`, which resolves to `{path}` or `{problem}`, or to null if called off.
function uploader(model, send) {
  const waiting = [];
  onCommand(model, "received", (answer) => waiting.shift()?.(answer));
  return async (file, onProgress, signal) => {
    for (let offset = 0; ; offset += PIECE_BYTES) {
      onProgress(file.size ? offset / file.size : 0);
      const data = await inBase64(file.slice(offset, offset + PIECE_BYTES)).catch(() => null);
      if (signal.aborted) return null;
      if (data === null) return { problem: { where: file.name, message: "the browser cannot read it", hint: "for a folder, type its path" } };
      const answer = await new Promise((resolve) => {
        waiting.push(resolve);
        send("upload", { name: file.name, size: file.size, offset, data });
      });
      if (signal.aborted) return null;
      if (answer.path || answer.problem) return answer;
    }
  };
}
