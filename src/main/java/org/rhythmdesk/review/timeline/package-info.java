/** The timeline of rhythms as reviewers have left it: the analysis's own, with their decisions laid over it. */
@NullMarked
package org.rhythmdesk.review.timeline;

import org.jspecify.annotations.NullMarked;
