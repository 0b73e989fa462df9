/* A Berlekamp-Massey decoder on FLINT 3.5 or later, for benches/examples/flint.rs to time.
 *
 *     cc -O3 -march=native flint.c -o flint -I$PREFIX/include -L$PREFIX/lib \
 *         -Wl,-rpath,$PREFIX/lib -lflint -lgmp
 *
 * It reads q, n, k, the number of words and the seconds to spend on each method; then the n points
 * and the words. It times every method that suits the points, with all tables built beforehand, and
 * prints FLINT's version, the fastest method and its least seconds a word. A line for each word
 * follows: the message and the codeword, or "none".
 *
 * With the weights w_i = 1/prod(x_i - x_j), the syndromes are S_l = sum y_i w_i x_i^l, l < n - k.
 * Their minimal polynomial locates the errors, and Forney's formula gives the values. Memory lasts
 * until the program ends.
 */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <flint/nmod.h>
#include <flint/nmod_mat.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_vec.h>

/* Past these sizes, the quadratic methods are not tried. */
enum { MOST_TABLE_POINTS = 1024, MOST_ITERATED_SYNDROMES = 4096 };

static nmod_t mod;
static slong n, k, r;
static nn_ptr points, weights, inverse_weights;

/* How the linear maps of the code are computed. */
struct method {
    const char *name;
    /* Builds the tables, or returns 0 if the points do not suit. */
    int (*prepare)(void);
    /* Sets r syndromes. Returns whether it also set the message, for the case that they vanish. */
    int (*syndromes)(nn_ptr sums, nn_ptr message, nn_srcptr word);
    /* The values at all points of a polynomial of degree at most r/2. */
    void (*evaluate)(nn_ptr values, nn_srcptr polynomial, slong length);
    void (*message)(nn_ptr message, nn_srcptr codeword);
};

static nn_ptr vector(slong length) { return flint_calloc(length + 1, sizeof(ulong)); }

static void multiply_each(nn_ptr out, nn_srcptr a, nn_srcptr b, slong length)
{
    for (slong i = 0; i < length; i++)
        out[i] = nmod_mul(a[i], b[i], mod);
}

/* The inverses of nonzero values, for one inversion. */
static void invert_each(nn_ptr out, nn_srcptr values, slong length)
{
    ulong product = 1;
    for (slong i = 0; i < length; i++) {
        out[i] = product;
        product = nmod_mul(product, values[i], mod);
    }
    product = nmod_inv(product, mod);
    for (slong i = length - 1; i >= 0; i--) {
        out[i] = nmod_mul(out[i], product, mod);
        product = nmod_mul(product, values[i], mod);
    }
}

/* Short codes: a dot product for each result. */

static nmod_mat_t checks, powers, inverse;

static int table_prepare(void)
{
    if (n > MOST_TABLE_POINTS)
        return 0;
    nmod_mat_init(checks, r, n, mod.n);
    nmod_mat_init(powers, n, n, mod.n);
    nmod_mat_init(inverse, k, k, mod.n);
    for (slong i = 0; i < n; i++) {
        for (slong l = 0; l < n; l++)
            nmod_mat_entry(powers, i, l) = nmod_pow_ui(points[i], l, mod);
        for (slong l = 0; l < r; l++)
            nmod_mat_entry(checks, l, i) = nmod_mul(nmod_mat_entry(powers, i, l), weights[i], mod);
    }
    nmod_mat_t corner;
    nmod_mat_window_init(corner, powers, 0, 0, k, k);
    return nmod_mat_inv(inverse, corner);
}

static int table_syndromes(nn_ptr sums, nn_ptr message, nn_srcptr word)
{
    (void) message;
    nmod_mat_mul_nmod_vec(sums, checks, word, n);
    return 0;
}

static void table_evaluate(nn_ptr values, nn_srcptr polynomial, slong length)
{
    nmod_mat_mul_nmod_vec(values, powers, polynomial, length);
}

static void table_message(nn_ptr message, nn_srcptr codeword)
{
    nmod_mat_mul_nmod_vec(message, inverse, codeword, k);
}

/* The n-th roots of unity g^i, by Bluestein's chirp c_j = g^(j(j-1)/2). FLINT's own geometric
 * routines need a square root of g, and cannot use that c_(j+n) = c_n c_j halves the product. */

static nn_ptr chirp, inverse_chirp, chirp_input, chirp_product, transformed, weighted_chirp;

static int chirp_prepare(void)
{
    for (slong i = 0; i < n; i++)
        if (points[0] != 1 || nmod_mul(points[i], points[1], mod) != points[(i + 1) % n])
            return 0;
    chirp = vector(n + 1), inverse_chirp = vector(n), weighted_chirp = vector(n);
    chirp_input = vector(n), chirp_product = vector(2 * n), transformed = vector(n);
    chirp[0] = 1;
    for (slong j = 0; j < n; j++)
        chirp[j + 1] = nmod_mul(chirp[j], points[j], mod);
    invert_each(inverse_chirp, chirp, n);
    multiply_each(weighted_chirp, inverse_chirp, weights, n);
    return 1;
}

/* out_i = sum_j c_(i+j) scale_j in_j / c_i. */
static void transform(nn_ptr out, nn_srcptr in, nn_srcptr scale, slong length)
{
    for (slong j = 0; j < length; j++)
        chirp_input[length - 1 - j] = nmod_mul(in[j], scale[j], mod);
    _nmod_poly_mul(chirp_product, chirp, n, chirp_input, length, mod);
    /* c_n is 1 or -1. */
    (chirp[n] == 1 ? _nmod_vec_add : _nmod_vec_sub)(
        chirp_product + n, chirp_product + n, chirp_product, length - 1, mod);
    multiply_each(out, chirp_product + length - 1, inverse_chirp, n);
}

static void chirp_message(nn_ptr message, nn_srcptr word)
{
    transform(transformed, word, weighted_chirp, n);
    _nmod_poly_reverse(message, transformed + r, k, k);
}

static int chirp_syndromes(nn_ptr sums, nn_ptr message, nn_srcptr word)
{
    chirp_message(message, word);
    _nmod_vec_set(sums, transformed, r);
    return 1;
}

static void chirp_evaluate(nn_ptr values, nn_srcptr polynomial, slong length)
{
    transform(values, polynomial, inverse_chirp, length);
}

/* Any points: product trees, on all of them and on the first k. */

static nn_ptr *tree, *first_tree;
static nn_ptr first_weights, series, interpolant, top;

static int tree_prepare(void)
{
    first_tree = _nmod_poly_tree_alloc(k);
    first_weights = vector(k), series = vector(r), interpolant = vector(n + 1), top = vector(n + 1);
    _nmod_poly_tree_build(first_tree, points, k, mod);
    _nmod_poly_interpolation_weights(first_weights, first_tree, k, mod);
    _nmod_poly_product_roots_nmod_vec(interpolant, points, n, mod);
    _nmod_poly_reverse(top, interpolant, n + 1, n + 1);
    _nmod_poly_inv_series(series, top, r, r, mod);
    return 1;
}

static int tree_syndromes(nn_ptr sums, nn_ptr message, nn_srcptr word)
{
    _nmod_poly_interpolate_nmod_vec_fast_precomp(interpolant, word, tree, weights, n, mod);
    _nmod_vec_set(message, interpolant, k);
    _nmod_poly_reverse(top, interpolant + k, r, r);
    if (_nmod_vec_is_zero(top, r))
        _nmod_vec_zero(sums, r);
    else
        _nmod_poly_mullow(sums, top, r, series, r, r, mod);
    return 1;
}

static void tree_evaluate(nn_ptr values, nn_srcptr polynomial, slong length)
{
    _nmod_poly_evaluate_nmod_vec_fast_precomp(values, polynomial, length, tree, n, mod);
}

static void tree_message(nn_ptr message, nn_srcptr codeword)
{
    _nmod_poly_interpolate_nmod_vec_fast_precomp(message, codeword, first_tree, first_weights, k, mod);
}

static const struct method METHODS[] = {
    {"tables", table_prepare, table_syndromes, table_evaluate, table_message},
    {"chirp", chirp_prepare, chirp_syndromes, chirp_evaluate, chirp_message},
    {"tree", tree_prepare, tree_syndromes, tree_evaluate, tree_message},
};

/* The key equation. Each solver sets the monic locator, and returns its degree. */

static nn_ptr connection, previous, spare;
static nmod_poly_t power, reversed, cofactors[4], remainders[2];

static slong by_iteration(nn_ptr locator, nn_srcptr sums)
{
    dot_params_t params = _nmod_vec_dot_params(r + 1, mod);
    slong degree = 0, previous_degree = 0, gap = 1;
    ulong inverse_miss = 1;
    _nmod_vec_zero(connection, r + 1);
    connection[0] = previous[0] = 1;
    for (slong l = 0; l < r; l++, gap++) {
        ulong miss = _nmod_vec_dot_rev(connection, sums + l - degree, degree + 1, mod, params);
        if (miss == 0)
            continue;
        int grows = 2 * degree <= l;
        if (grows)
            _nmod_vec_set(spare, connection, degree + 1);
        ulong factor = nmod_neg(nmod_mul(miss, inverse_miss, mod), mod);
        _nmod_vec_scalar_addmul_nmod(connection + gap, previous, previous_degree + 1, factor, mod);
        if (grows) {
            FLINT_SWAP(nn_ptr, previous, spare);
            previous_degree = degree, degree = l + 1 - degree, gap = 0;
            inverse_miss = nmod_inv(miss, mod);
        }
    }
    _nmod_poly_reverse(locator, connection, degree + 1, degree + 1);
    return degree;
}

static slong by_half_gcd(nn_ptr locator, nn_srcptr sums)
{
    nmod_poly_fit_length(reversed, r);
    _nmod_poly_reverse(reversed->coeffs, sums, r, r);
    reversed->length = r;
    _nmod_poly_normalise(reversed);
    nmod_poly_hgcd(cofactors[0], cofactors[1], cofactors[2], cofactors[3], remainders[0], remainders[1],
                   power, reversed);
    slong length = cofactors[0]->length;
    if (remainders[1]->length >= length)
        return r;
    _nmod_poly_make_monic(locator, cofactors[0]->coeffs, length, mod);
    return length - 1;
}

static const struct solver {
    const char *name;
    slong (*solve)(nn_ptr locator, nn_srcptr sums);
} SOLVERS[] = {{"iteration", by_iteration}, {"half-gcd", by_half_gcd}};

/* The decoder. */

static nn_ptr sums, locator, backwards, polynomial, values, positions, numerators, slopes;

/* The values of a polynomial at the errors. A table gives just those. */
static void at_errors(const struct method *method, nn_ptr out, nn_srcptr a, slong count)
{
    if (method->evaluate == table_evaluate) {
        dot_params_t params = _nmod_vec_dot_params(count, mod);
        for (slong e = 0; e < count; e++)
            out[e] = _nmod_vec_dot(nmod_mat_entry_ptr(powers, positions[e], 0), a, count, mod, params);
        return;
    }
    method->evaluate(values, a, count);
    for (slong e = 0; e < count; e++)
        out[e] = values[positions[e]];
}

/* Sets the message and then the codeword in `out`, and returns whether there is one. */
static int decode(const struct method *method, const struct solver *key, nn_ptr out, nn_srcptr word)
{
    nn_ptr codeword = out + k;
    int has_message = method->syndromes(sums, out, word);
    _nmod_vec_set(codeword, word, n);
    if (!_nmod_vec_is_zero(sums, r)) {
        slong degree = key->solve(locator, sums), count = 0;
        if (degree == 0 || 2 * degree > r)
            return 0;
        method->evaluate(values, locator, degree + 1);
        for (slong i = 0; i < n; i++)
            if (values[i] == 0)
                positions[count++] = i;
        if (count < degree)
            return 0;
        _nmod_poly_reverse(backwards, locator, degree + 1, degree + 1);
        _nmod_poly_mullow(polynomial, backwards, count, sums, count, count, mod);
        _nmod_poly_reverse(polynomial, polynomial, count, count);
        at_errors(method, numerators, polynomial, count);
        _nmod_poly_derivative(polynomial, locator, degree + 1, mod);
        at_errors(method, slopes, polynomial, count);
        invert_each(values, slopes, count);
        for (slong e = 0; e < count; e++) {
            slong at = positions[e];
            ulong error = nmod_mul(nmod_mul(numerators[e], values[e], mod), inverse_weights[at], mod);
            codeword[at] = nmod_sub(codeword[at], error, mod);
        }
        has_message = 0;
    }
    if (!has_message)
        method->message(out, codeword);
    return 1;
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

static void fail(const char *cause)
{
    fprintf(stderr, "flint: %s\n", cause);
    exit(1);
}

static nn_ptr read_vector(slong length)
{
    nn_ptr symbols = vector(length);
    for (slong i = 0; i < length; i++)
        if (scanf("%lu", symbols + i) != 1 || symbols[i] >= mod.n)
            fail("expected an integer below q");
    return symbols;
}

int main(void)
{
    ulong q;
    slong count;
    double seconds;
    if (scanf("%lu %ld %ld %ld %lf", &q, &n, &k, &count, &seconds) != 5 || k < 1 || n <= k || count < 1)
        fail("expected q, n > k > 0, a number of words, and seconds");
    nmod_init(&mod, q);
    r = n - k;
    points = read_vector(n);
    nn_ptr words = read_vector(count * n), first = NULL;

    nn_ptr *buffers[] = {&weights, &inverse_weights, &connection, &previous, &spare, &sums, &locator,
                         &backwards, &polynomial, &values, &positions, &numerators, &slopes};
    for (size_t i = 0; i < sizeof buffers / sizeof *buffers; i++)
        *buffers[i] = vector(n + 1);
    nmod_poly_struct *polynomials[] = {power, reversed, cofactors[0], cofactors[1], cofactors[2],
                                       cofactors[3], remainders[0], remainders[1]};
    for (size_t i = 0; i < sizeof polynomials / sizeof *polynomials; i++)
        nmod_poly_init(polynomials[i], q);
    nmod_poly_set_coeff_ui(power, r, 1);
    tree = _nmod_poly_tree_alloc(n);
    _nmod_poly_tree_build(tree, points, n, mod);
    _nmod_poly_interpolation_weights(weights, tree, n, mod);
    invert_each(inverse_weights, weights, n);

    /* An answer is whether the word decoded, its message and its codeword. */
    slong size = 1 + k + n;
    double least = 1e300;
    char fastest[64];
    for (const struct method *method = METHODS; method < METHODS + 3; method++) {
        if (!method->prepare())
            continue;
        for (const struct solver *key = SOLVERS + (r > MOST_ITERATED_SYNDROMES); key < SOLVERS + 2; key++) {
            nn_ptr answers = vector(count * size);
            double start = now(), best = 1e300;
            /* A method that is far behind after two rounds is not timed further. */
            for (int round = 0; round < 2 || (now() - start < seconds && best < 3 * least); round++) {
                double before = now();
                for (slong i = 0; i < count; i++)
                    answers[i * size] = decode(method, key, answers + i * size + 1, words + i * n);
                best = FLINT_MIN(best, (now() - before) / count);
            }
            if (best < least) {
                least = best;
                snprintf(fastest, sizeof fastest, "%s+%s", method->name, key->name);
            }
            first = first ? first : answers;
            for (slong i = 0; i < count * size; i += size)
                if (!_nmod_vec_equal(first + i, answers + i, answers[i] ? size : 1))
                    fail("two methods disagree");
        }
    }

    printf("%s %s %.9g\n", flint_version, fastest, least);
    for (slong i = 0; i < count * size; i += size) {
        for (slong j = 1; first[i] && j < size; j++)
            printf(j > 1 ? " %lu" : "%lu", first[i + j]);
        puts(first[i] ? "" : "none");
    }
    return 0;
}
