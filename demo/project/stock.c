/* One fault for default.ast to find, and one for team.ast. */
#include <stdio.h>
#include <stdlib.h>

int print_stock(void) {
    char line[80];
    FILE *stock = fopen("stock.txt", "r");
    if (!stock)
        return 1;
    if (!fgets(line, sizeof line, stock))
        return 2;
    printf("%d left\n", atoi(line));
    fclose(stock);
    return 0;
}

int main(void) {
    if (print_stock() != 0)
        puts("The stock is not known.");
    return 0;
}
