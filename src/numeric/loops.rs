//! Inner loops that stay tight in the page, whose build for size unrolls nothing and inlines little.

/// A `for` loop with its first turns written out. Over a short constant range its state can then stay in registers.
macro_rules! unrolled {
    (for $index:ident in $range:expr => $body:block) => {{
        let std::ops::Range { start, end }: std::ops::Range<usize> = $range;
        $crate::numeric::loops::unrolled!(@turns $index, start, end, $body, 0 1 2 3);
        #[allow(clippy::needless_range_loop)]
        for $index in start + 4..end $body
    }};
    (for $index:ident in $range:expr, below 3 => $body:block) => {
        $crate::numeric::loops::unrolled!(@below $index, $range, $body, 0 1 2)
    };
    (for $index:ident in $range:expr, below 5 => $body:block) => {
        $crate::numeric::loops::unrolled!(@below $index, $range, $body, 0 1 2 3 4)
    };
    (for $index:ident in $range:expr, below 6 => $body:block) => {
        $crate::numeric::loops::unrolled!(@below $index, $range, $body, 0 1 2 3 4 5)
    };
    (@below $index:ident, $range:expr, $body:block, $($turn:literal)*) => {{
        let std::ops::Range { start, end }: std::ops::Range<usize> = $range;
        $(
            let $index: usize = $turn;
            if start <= $index && $index < end $body
        )*
    }};
    (@turns $index:ident, $start:ident, $end:ident, $body:block, $($turn:literal)*) => {$(
        let $index = $start + $turn;
        if $index < $end $body
    )*};
}

pub(crate) use unrolled;

/// As `chunks`, whose `next` the page's build would call, emptying the registers at every block.
#[inline(always)]
pub fn blocks<T>(items: &[T], size: usize) -> Blocks<'_, T> {
    Blocks { rest: items, size }
}

pub struct Blocks<'a, T> {
    rest: &'a [T],
    size: usize,
}

impl<'a, T> Iterator for Blocks<'a, T> {
    type Item = &'a [T];

    #[inline(always)]
    fn next(&mut self) -> Option<&'a [T]> {
        let (rest, size) = (self.rest, if self.size < self.rest.len() { self.size } else { self.rest.len() });
        self.rest = &rest[size..];
        if size == 0 { None } else { Some(&rest[..size]) }
    }
}
