/** PDF reports. Their lines and text are read; nothing in them is run, and nothing that they refer to is fetched. */
@NullMarked
package org.rhythmdesk.io.pdf;

import org.jspecify.annotations.NullMarked;
