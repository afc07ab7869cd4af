/** Who the patients are, and the plans for their care. */
@NullMarked
package org.rhythmdesk.review.store.patients;

import org.jspecify.annotations.NullMarked;
