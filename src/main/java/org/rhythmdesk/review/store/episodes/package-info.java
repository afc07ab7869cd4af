/** Episodes with their samples and analyses, and the worklist that lists them. */
@NullMarked
package org.rhythmdesk.review.store.episodes;

import org.jspecify.annotations.NullMarked;
