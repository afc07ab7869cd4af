/** Recordings inside gzip and ZIP files, which are unpacked into a private temporary folder. */
@NullMarked
package org.rhythmdesk.io.archive;

import org.jspecify.annotations.NullMarked;
