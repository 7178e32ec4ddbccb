declare module 'heic-decode' {
  interface Picture {
    width: number;
    height: number;
    decode(): Promise<{ data: Uint8ClampedArray }>;
  }

  const heic: { all(input: { buffer: Buffer }): Promise<Picture[] & { dispose(): void }> };
  export default heic;
}
