#include "base/lapack.h"

#include <math.h>
#include <pthread.h>

#include "base/memory.h"

enum { MAX_SIZE = 1 << 14 };

// The Fortran interface: each character argument adds its length after the last argument.
void dsyev_(const char *job, const char *triangle, const int *n, double *a, const int *lda,
            double *w, double *work, const int *lwork, int *info, size_t, size_t);
void dlaed4_(const int *n, const int *i, const double *d, const double *z, double *delta,
             const double *rho, double *lambda, int *info);
void dposv_(const char *triangle, const int *n, const int *nrhs, double *a, const int *lda,
            double *b, const int *ldb, int *info, size_t);
void dgels_(const char *transpose, const int *m, const int *n, const int *nrhs, double *a,
            const int *lda, double *b, const int *ldb, double *work, const int *lwork, int *info,
            size_t);
void dgesvd_(const char *job_u, const char *job_vt, const int *m, const int *n, double *a,
             const int *lda, double *s, double *u, const int *ldu, double *vt, const int *ldvt,
             double *work, const int *lwork, int *info, size_t, size_t);

// These are null unless the system's LAPACK is OpenBLAS.
#ifdef __ELF__
int openblas_get_parallel(void) __attribute__((weak));
void openblas_set_num_threads(int threads) __attribute__((weak));
#endif

// Our matrices are small and our callers parallel, so a pool of BLAS threads only gets in the way.
// Builds on OpenMP see that for themselves.
static void quiet_blas(void) {
#ifdef __ELF__
    enum { OWN_THREADS = 1 };
    if (openblas_get_parallel && openblas_set_num_threads && openblas_get_parallel() == OWN_THREADS)
        openblas_set_num_threads(1);
#endif
}

static bool ready_for(int size, dtt_error *error) {
    static pthread_once_t quieted = PTHREAD_ONCE_INIT;
    pthread_once(&quieted, quiet_blas);
    return (size >= 1 && size <= MAX_SIZE) ||
           dtt_fail(error, "a matrix has size %d; valid are 1 to %d", size, MAX_SIZE);
}

static bool succeeded(const char *routine, int info, dtt_error *error) {
    return info == 0 || dtt_fail(error, "LAPACK's %s failed with code %d", routine, info);
}

bool dtt_symmetric_eigen(int size, double *matrix, double *values, dtt_error *error) {
    if (!ready_for(size, error))
        return false;
    const int reals = 3 * size;
    double *work = dtt_allocate((size_t)reals, sizeof *work, error);
    if (!work)
        return false;
    int info = 0;
    dsyev_("V", "L", &size, matrix, &size, values, work, &reals, &info, 1, 1);
    free(work);
    return succeeded("dsyev", info, error);
}

bool dtt_secular_root(int size, int index, const double *poles, const double *z, double weight,
                      double *root, double *gaps) {
    if (size < 2 || index < 0 || index >= size)
        return false;
    const int from_one = index + 1;
    int info = 0;
    dlaed4_(&size, &from_one, poles, z, gaps, &weight, root, &info);
    if (size == 2) {
        // Here it gives the eigenvector instead, which is z / gaps to some scale.
        const double ratios[] = {z[0] / gaps[0], z[1] / gaps[1]};
        const int far = fabs(ratios[1]) > fabs(ratios[0]);
        for (int j = 0; j < 2; j++)
            gaps[j] = (poles[far] - *root) * ratios[j] / ratios[far];
    }
    return info == 0;
}

bool dtt_solve_definite(int size, double *matrix, double *vector) {
    dtt_error unused;
    if (!ready_for(size, &unused))
        return false;
    const int one = 1;
    int info = 0;
    dposv_("L", &size, &one, matrix, &size, vector, &size, &info, 1);
    return info == 0;
}

bool dtt_least_squares(int terms, int length, double *rows, double *target, dtt_error *error) {
    if (!ready_for(terms, error) || !ready_for(length, error))
        return false;
    if (length < terms)
        return dtt_fail(error, "%d values cannot decide %d terms", length, terms);
    const int one = 1, reals = 2 * terms;
    double *work = dtt_allocate((size_t)reals, sizeof *work, error);
    if (!work)
        return false;
    int info = 0;
    dgels_("N", &length, &terms, &one, rows, &length, target, &length, work, &reals, &info, 1);
    free(work);
    return succeeded("dgels", info, error);
}

static void transpose(size_t size, const double *in, double *out) {
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < size; j++)
            out[j * size + i] = in[i * size + j];
}

// The answer is U V^T of the singular value decomposition.
bool dtt_orthonormalize(int size, double *matrix, dtt_error *error) {
    if (!ready_for(size, error))
        return false;
    const size_t area = (size_t)size * (size_t)size;
    const int reals = 5 * size;
    double *u = dtt_allocate(2 * area + (size_t)size + (size_t)reals, sizeof *u, error);
    if (!u)
        return false;
    double *vt = u + area, *singular_values = vt + area, *work = singular_values + size;
    int info = 0;
    dgesvd_("O", "A", &size, &size, matrix, &size, singular_values, u, &size, vt, &size, work,
            &reals, &info, 1, 1);
    transpose((size_t)size, matrix, u);
    dtt_multiply_rows(size, vt, u, matrix);
    free(u);
    return succeeded("dgesvd", info, error);
}

static double dot(size_t size, const double *a, const double *b) {
    enum { LANES = 8 }; // separate sums let the compiler use SIMD without changing the result
    double lanes[LANES] = {0}, sum = 0;
    size_t i = 0;
    for (; i + LANES <= size; i += LANES)
        for (size_t lane = 0; lane < LANES; lane++)
            lanes[lane] += a[i + lane] * b[i + lane];
    for (; i < size; i++)
        sum += a[i] * b[i];
    for (size_t lane = 0; lane < LANES; lane++)
        sum += lanes[lane];
    return sum;
}

// Not dgemm: the reference BLAS takes over a second at size 1024, and others round by CPU.
void dtt_multiply_rows(int size, const double *a, const double *b, double *out) {
    enum { CACHED_ROWS = 32 };
    const size_t n = (size_t)size;
    for (size_t first = 0; first < n; first += CACHED_ROWS)
        for (size_t i = 0; i < n; i++)
            for (size_t j = first; j < n && j < first + CACHED_ROWS; j++)
                out[i * n + j] = dot(n, a + i * n, b + j * n);
}
