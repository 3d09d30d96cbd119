-- The core's own linear algebra and elementary functions, against NumPy's LAPACK and long doubles.
local numpy = require "spec.support.numpy"
local support = require "spec.support"

local PRELUDE = [[
import os, subprocess
def ours(name, values):
    command = [os.environ["BUILD"] + "/spec/numerics", name, str(len(values))]
    done = subprocess.run(command, input=values.astype(float).tobytes(), stdout=subprocess.PIPE)
    assert done.returncode == 0, name
    return np.frombuffer(done.stdout)
random = np.random.default_rng(1)
EPS = np.finfo(float).eps
]]

local function check(script)
  assert.equal("checked\n", numpy.run(".", PRELUDE .. script .. '\nprint("checked")'))
end

numpy.describe(describe, pending)("numerical routines", function()
  it("solve easy and hard symmetric eigenproblems", function()
    check [[
def cases(n):
    a, k = random.normal(size=(n, n)), np.arange(n)
    path = np.eye(n, k=1) + np.eye(n, k=-1)
    q, grades = np.linalg.qr(a)[0], 10.0 ** (-200 * k / n)
    return {"random": a, "huge": a * 1e300, "tiny": a * 1e-300, "zero": 0 * a, "ones": 1 + 0 * a,
        "diagonal": np.diag(-k), "path": path, "Wilkinson": path + np.diag(abs(k - n // 2)),
        "Hilbert": 1 / (1 + k + k[:, None]), "clusters": q * (k % 3) @ q.T,
        "graded": a * grades * grades[:, None], "rising": np.flip(a * grades * grades[:, None])}
for n in 1, 2, 3, 21, 64, 150:
    for name, a in cases(n).items():
        a = (a + a.T) / 2
        out, scale = ours("eigen", a), abs(a).max() or 1
        vectors, values, a = out[:-n].reshape(n, n), out[-n:] / scale, a / scale
        expected = np.linalg.eigvalsh(a)
        bound = 8 * n * EPS * abs(expected).max()
        assert abs(values - expected).max() <= bound, (name, n)
        assert abs(vectors @ a - values[:, None] * vectors).max() <= bound, (name, n)
        assert abs(vectors @ vectors.T - np.eye(n)).max() <= 8 * n * EPS, (name, n)]]
  end)

  it("find the nearest orthonormal matrix, or one of them", function()
    check [[
for n in 4, 32:
    near = np.linalg.qr(random.normal(size=(n, n)))[0] + random.normal(size=(n, n)) / 100
    u, _, vt = np.linalg.svd(near)
    assert abs(ours("orthonormalize", near).reshape(n, n) - u @ vt).max() < 1e-13
    for singular in 0 * near, 1 + 0 * near, near * (np.arange(n) % 2)[:, None]:
        q = ours("orthonormalize", singular).reshape(n, n)
        assert abs(q @ q.T - np.eye(n)).max() < 1e-13
        assert abs((q * singular).sum() - np.linalg.svd(singular)[1].sum()) < 1e-12]]
  end)

  it("give logarithms, exponentials and sines within a few roundings", function()
    check [[
wide = np.r_[10 ** random.uniform(-320, 308, 9999), random.uniform(0.4, 2.5, 9999), 1]
small = np.r_[10 ** random.uniform(-30, 0, 9999) * random.choice([-1, 1], 9999), 0]
for name, x in (("log", wide), ("log2", wide), ("log10", wide), ("log1p", np.r_[small, wide]),
                ("expm1", np.r_[small, random.uniform(-4, 4, 9999), np.arange(-1100, 710)])):
    expected = getattr(np, name)(x.astype(np.longdouble))
    assert (abs(ours(name, x) - expected) <= 3 * EPS * abs(expected)).all(), name
steps = np.arange(-2002, 4005)
for name in "sin", "cos":
    expected = getattr(np, name)(np.arccos(np.longdouble(-1)) * steps / 1001)
    assert abs(ours(name, steps) - expected).max() <= EPS, name
powers = np.arange(-1074, 1024)
assert (ours("log2", 2.0 ** powers) == powers).all()
assert str(ours("log", np.array([0, -1, np.inf, np.nan])).tolist()) == "[-inf, nan, inf, nan]"
assert str(ours("expm1", np.array([-np.inf, 710, 1e9, np.nan])).tolist()) == "[-1.0, inf, inf, nan]"
]]
  end)
end)

describe("the module", function()
  it("imports no function whose last bit depends on the machine", function()
    local imports, succeeded = support.run('nm -u "$BUILD"/lib/dttplus/core.so')
    assert(succeeded and imports:find("lua_pushnumber"), imports)
    local inexact = "a?sinh? a?cosh? a?tanh? atan2 sincos exp exp2 exp10 expm1 log log2 log10 "
      .. "log1p pow cbrt hypot erfc? [lt]gamma d%l%l%l%l?%w?_ cblas_%w+"
    for name in inexact:gmatch("%S+") do
      assert.is_nil(imports:match(" _?(" .. name .. "[fl]?)[@\n]"))
    end
  end)

  it("takes no PSNR from the logarithm of Lua, which is the C library's", function()
    assert.equal("48.130804", (support.run([["$LUA" -e 'math.log = nil
      local psnr = require("dttplus.measure.curves").psnr(7, 7, 8)
      io.write(("%.6f"):format(psnr))']])))
  end)
end)
