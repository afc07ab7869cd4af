/** What leaves the workspace: PDF reports, CSV tables and data sets. */
@NullMarked
package org.rhythmdesk.report;

import org.jspecify.annotations.NullMarked;
