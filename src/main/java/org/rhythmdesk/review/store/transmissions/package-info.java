/** What monitors report of themselves, apart from their episodes. */
@NullMarked
package org.rhythmdesk.review.store.transmissions;

import org.jspecify.annotations.NullMarked;
