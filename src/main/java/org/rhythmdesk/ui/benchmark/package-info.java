/** Times the real window. */
@NullMarked
package org.rhythmdesk.ui.benchmark;

import org.jspecify.annotations.NullMarked;
