//! Chooses the processor's vector instructions at run time.

#[doc(hidden)]
pub use fearless_simd;

/// Evaluates `$body` with `$simd` bound to a `fearless_simd::Simd`. What it calls must be inlined
/// to use those instructions.
///
/// On x86-64 there are two versions, AVX2 and SSE2. The levels between and above would double the
/// code for little gain.
#[macro_export]
macro_rules! with_simd {
    ($simd:ident => $body:expr) => {{
        use $crate::simd::fearless_simd::Level;
        #[cfg(target_arch = "x86_64")]
        let result = match Level::new().as_avx2() {
            Some($simd) => $crate::simd::fearless_simd::Simd::vectorize(
                $simd,
                #[inline(always)]
                || $body,
            ),
            None => {
                let $simd = Level::baseline().as_sse2().expect("x86-64 has SSE2");
                $body
            }
        };
        #[cfg(not(target_arch = "x86_64"))]
        let result = $crate::simd::fearless_simd::dispatch!(Level::new(), $simd => $body);
        result
    }};
}
