report_checks -digits 2
