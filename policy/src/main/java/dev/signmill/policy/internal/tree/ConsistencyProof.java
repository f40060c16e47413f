package dev.signmill.policy.internal.tree;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** RFC 6962's proof that a later tree extends an earlier one, gathered in one pass over the leaves between them. */
public final class ConsistencyProof {
    private final long earlier;
    private final long later;

    /** The leaves under each hash of the proof, in its order. */
    private final List<Range> ranges = new ArrayList<>();

    private static final class Range {
        final long from;
        final long to;
        final Tree leaves = new Tree();
        byte @Nullable [] known;

        Range(long from, long to) {
            this.from = from;
            this.to = to;
        }
    }

    public ConsistencyProof(long earlier, long later) {
        this.earlier = earlier;
        this.later = later;
        if (earlier > 0 && earlier < later) {
            descend(0, later);
        }
    }

    /** Section 2.1.2's SUBPROOF, on the leaves from one index up to another. */
    private void descend(long from, long to) {
        if (to == earlier) {
            if (from > 0) {
                ranges.add(new Range(from, to));
            }
            return;
        }
        long split = from + Long.highestOneBit(to - from - 1);
        if (earlier <= split) {
            descend(from, split);
            ranges.add(new Range(split, to));
        } else {
            descend(split, to);
            ranges.add(new Range(from, split));
        }
    }

    /** The growing tree, at each size from the earlier to the later. What lies before the earlier is all on its edge. */
    public void see(Tree tree) {
        long size = tree.size();
        if (size < earlier || size > later) {
            return;
        }
        for (Range range : ranges) {
            if (size == earlier && range.to <= earlier) {
                range.known = tree.subtreeAt(range.from);
            } else if (size > earlier && size > range.from && size <= range.to) {
                range.leaves.addHash(tree.lastLeaf());
            }
        }
    }

    public List<byte[]> hashes() {
        return ranges.stream()
                .map(range -> range.known == null ? range.leaves.root() : range.known)
                .toList();
    }
}
