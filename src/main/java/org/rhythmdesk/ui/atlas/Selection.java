package org.rhythmdesk.ui.atlas;

import org.jspecify.annotations.Nullable;

/**
 * The points that the gallery goes through, in its order.
 *
 * @param queue null for a cluster or a lasso
 */
record Selection(String title, int[] indices, @Nullable Queue queue) {
    static final Selection NONE = new Selection("", new int[0], null);
}
