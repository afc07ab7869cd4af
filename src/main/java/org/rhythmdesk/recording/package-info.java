/** The values that every layer shares: immutable, with no logic beyond their own. */
@NullMarked
package org.rhythmdesk.recording;

import org.jspecify.annotations.NullMarked;
