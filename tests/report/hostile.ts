/** Each tries to run a script, fetch a file, or end the element or the fence that holds it. */
export const HOSTILE = {
  summary: '</b></summary><script>window.ran = 1</script> @octocat fixes #1',
  why: '<img src="missing.png" onerror="window.ran = 2"> [a link](missing.html) "\'&amp;',
  file: 'src/"><img src=x onerror=ran=3>.js',
  line: '// </div><style>@import "missing.css"; body { display: none }</style><iframe src="missing.html"> \u202e```',
};
