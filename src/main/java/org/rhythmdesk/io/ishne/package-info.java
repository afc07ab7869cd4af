/** The ISHNE format for Holter recordings. */
@NullMarked
package org.rhythmdesk.io.ishne;

import org.jspecify.annotations.NullMarked;
