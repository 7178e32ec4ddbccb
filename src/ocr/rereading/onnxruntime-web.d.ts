// The package has types, but its `exports` do not lead to them.
declare module 'onnxruntime-web' {
  export * from 'onnxruntime-common';
}
