// half done
