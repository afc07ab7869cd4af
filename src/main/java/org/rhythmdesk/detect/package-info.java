/** What every beat detector has in common. */
@NullMarked
package org.rhythmdesk.detect;

import org.jspecify.annotations.NullMarked;
