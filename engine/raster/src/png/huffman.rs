//! Prefix codes as deflate defines them (RFC 1951, 3.2.2).

/// The bits of a symbol, in the order in which they are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Code {
    pub bits: u16,
    /// 0 for a symbol that is not used.
    pub length: u8,
}

/// Short codes for symbols with these counts, none longer than `longest` bits.
pub(super) fn codes<const N: usize>(counts: &[u32; N], longest: u8) -> [Code; N] {
    let mut used: Vec<(u32, usize)> =
        counts.iter().copied().zip(0..).filter(|(count, _)| *count > 0).collect();
    // Some decoders refuse a code with fewer than two symbols.
    let unused = (0..N).filter(|symbol| counts[*symbol] == 0).map(|symbol| (1, symbol));
    used.extend(unused.take(2_usize.saturating_sub(used.len())));
    used.sort_unstable();

    let mut weights: Vec<u32> = used.iter().map(|(count, _)| *count).collect();
    let mut depths = leaf_depths(&weights);
    // Only very rare symbols lie too deep. Making them seem commoner flattens the tree, and costs next to nothing.
    let mut least = 1;
    while depths[0] > longest {
        least *= 2;
        weights.iter_mut().for_each(|weight| *weight = least.max(*weight));
        depths = leaf_depths(&weights);
    }

    let mut lengths = [0; N];
    used.iter().zip(depths).for_each(|((_, symbol), depth)| lengths[*symbol] = depth);
    canonical(lengths)
}

/// The depth of each leaf in Huffman's tree of two or more ascending weights. The first is the deepest.
fn leaf_depths(leaves: &[u32]) -> Vec<u8> {
    // Branches are made in ascending order too, so the lightest node is at the front of the one list or the other.
    let nodes = 2 * leaves.len() - 1;
    let (mut weights, mut parents) = (leaves.to_vec(), vec![0; nodes]);
    let (mut leaf, mut branch) = (0, leaves.len());
    for parent in leaves.len()..nodes {
        let mut weight = 0;
        for _ in 0..2 {
            let is_leaf = leaf < leaves.len() && (branch == parent || weights[leaf] <= weights[branch]);
            let child = if is_leaf { &mut leaf } else { &mut branch };
            weight += weights[*child];
            parents[*child] = parent;
            *child += 1;
        }
        weights.push(weight);
    }
    let mut depths = vec![0; nodes];
    for node in (0..nodes - 1).rev() {
        depths[node] = depths[parents[node]] + 1;
    }
    depths.truncate(leaves.len());
    depths
}

/// Numbers the symbols by the length of their codes, and then by their order.
fn canonical<const N: usize>(lengths: [u8; N]) -> [Code; N] {
    let mut next = [0_u32; 17];
    lengths.iter().filter(|length| **length > 0).for_each(|length| next[usize::from(*length) + 1] += 1);
    for length in 2..next.len() {
        next[length] = (next[length] + next[length - 1]) << 1;
    }
    lengths.map(|length| {
        if length == 0 {
            return Code::default();
        }
        let number = &mut next[usize::from(length)];
        *number += 1;
        Code { bits: ((*number - 1) as u16).reverse_bits() >> (16 - length), length }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_are_those_of_the_specification() {
        let codes = canonical([3, 3, 3, 3, 3, 2, 4, 4]);
        let numbers = codes.map(|code| code.bits.reverse_bits() >> (16 - code.length));
        assert_eq!(numbers, [0b010, 0b011, 0b100, 0b101, 0b110, 0b00, 0b1110, 0b1111]);
    }

    #[test]
    fn a_code_is_complete_and_within_its_length_however_uneven_the_counts() {
        let doubling: [u32; 19] = std::array::from_fn(|symbol| 1 << symbol);
        let mut single = [0; 19];
        single[4] = 9;
        for counts in [doubling, single, [0; 19], [5; 19]] {
            let codes = codes(&counts, 7);
            let used = codes.iter().filter(|code| code.length > 0);
            assert_eq!(used.map(|code| 1 << (7 - code.length)).sum::<u32>(), 1 << 7);
            assert!(counts.iter().zip(codes).all(|(count, code)| *count == 0 || code.length > 0));
        }
    }
}
