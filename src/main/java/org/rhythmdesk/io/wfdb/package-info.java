/** PhysioNet's WFDB records and annotations, after the header(5), signal(5) and annot(5) manual pages. */
@NullMarked
package org.rhythmdesk.io.wfdb;

import org.jspecify.annotations.NullMarked;
