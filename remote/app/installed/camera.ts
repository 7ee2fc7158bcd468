/** Reads QR codes from the camera. With its decoder, it is fetched only when the scanner opens. */
import decodeQR from "qr/decode.js";

const FRAME_INTERVAL_MS = 120;

/** Shows the camera in `video` and reports every code it sees, until `signal` aborts. Rejects as getUserMedia does. */
export async function scan(
  video: HTMLVideoElement,
  onText: (text: string) => void,
  signal: AbortSignal,
): Promise<void> {
  const stream = await navigator.mediaDevices.getUserMedia({
    video: { facingMode: "environment", width: 1280 },
  });
  const stopCamera = (): void => {
    for (const track of stream.getTracks()) track.stop();
  };
  signal.addEventListener("abort", stopCamera);
  try {
    if (signal.aborted) return;
    video.srcObject = stream;
    await video.play();
    const canvas = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
    while (canvas && !signal.aborted) {
      const text = readFrame(video, canvas);
      if (text) onText(text);
      await new Promise((resolve) => setTimeout(resolve, FRAME_INTERVAL_MS));
    }
  } finally {
    stopCamera();
  }
}

function readFrame(video: HTMLVideoElement, context: CanvasRenderingContext2D): string | undefined {
  const { videoWidth: width, videoHeight: height } = video;
  Object.assign(context.canvas, { width, height });
  try {
    context.drawImage(video, 0, 0);
    return decodeQR(context.getImageData(0, 0, width, height));
  } catch {
    // Most frames hold no code.
    return undefined;
  }
}
