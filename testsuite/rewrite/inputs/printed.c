int (*pick(int k, int n, ...))(int, int) {
    static const char *const names[4] = {"a", [3] = "b\n"};
    struct pair q = {.y = k, add};
    int (*rows)[3] = 0;
    short block[8] __attribute__((aligned(16)));
    k = (k + n) * n - (k - *block);
    k = n = add(k, n + 1) + add((add(k, n), k), n = 2);
    k = (*rows)[k + 1] + names[add(1, 2), n][0];
    k = -(char)q.f(1, 2);
    k = (k ? n < 1 : add(1, 2) > 0) ? n = add(k, k) : (n = add(2, 3));
    k = (k & n) == 1 || (n || k) && !(k & 4);
    for (int i = 0; i < n; i++)
	while (k)
	    k--;
    for (;;) {
	if (k) {
	    if (n)
		goto out;
	} else if (n)
	    break;
	else
	    continue;
    }
    do
	k++;
    while (k < n);
    switch (k) {
	case 1:
	k++;
	default:;
    }
    out:
    return q.f;
}
