-- The figures of "INT-DTT+: Low-Complexity Data-Dependent Transforms for Video Coding", by
-- Fernández-Menduiña, Pavez, Ortega, Huang, Nguyen Canh, Su and Yin. BD-rates are in percent.
return {
  by_samples = {
    [500] = { klt = -2.70, dtt = -3.06, int = -3.01 },
    [1000] = { klt = -2.99, dtt = -3.08, int = -3.04 },
    [2000] = { klt = -3.21, dtt = -3.12, int = -3.06 },
    [4000] = { klt = -3.25, dtt = -3.13, int = -3.09 },
  },
  by_size = {
    [8] = { klt = -3.21, dtt = -3.12, int = -3.06 },
    [16] = { klt = -3.60, dtt = -3.64, int = -3.46 },
    [32] = { klt = -3.72, dtt = -3.96, int = -3.75 },
  },
  by_clusters = {
    [3] = { klt = -2.92, dtt = -2.89, int = -2.85 },
    [4] = { klt = -3.01, dtt = -2.96, int = -3.02 },
    [5] = { klt = -3.06, dtt = -3.08, int = -3.04 },
    [6] = { klt = -3.08, dtt = -3.13, int = -3.06 },
    [7] = { klt = -3.12, dtt = -3.14, int = -3.08 },
  },
  bits = {
    [8] = { [3] = 1152, [4] = 1536, [5] = 1976, [6] = 2384, [7] = 2784, klt = 1024 },
    [16] = { [3] = 1552, [4] = 2112, [5] = 2616, [6] = 3152, [7] = 3640, klt = 4096 },
    [32] = { [3] = 2176, [4] = 3408, [5] = 4520, [6] = 5528, [7] = 6464, klt = 16384 },
  },
  memory_saving = { [8] = 66, [16] = 82, [32] = 94 },
}
