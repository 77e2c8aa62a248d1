# Reads one reference a line, and writes what Biblio::Citation::Parser finds as one CSL-JSON item
# a line.
use strict;
use warnings;
use JSON::PP;

# The exit code that tells parsrec that the tool is not installed.
my $NOT_INSTALLED = 127;

eval { require Biblio::Citation::Parser::Standard; 1 } or do {
    print STDERR "Biblio::Citation::Parser is not installed\n";
    exit $NOT_INSTALLED;
};

# The CSL key for each of the parser's keys.
my %csl_keys = (
    atitle    => 'title',
    title     => 'container-title',
    year      => 'issued',
    volume    => 'volume',
    issue     => 'issue',
    pages     => 'page',
    issn      => 'ISSN',
    publisher => 'publisher',
    publoc    => 'publisher-place',
);
my $parser = Biblio::Citation::Parser::Standard->new;
my $json = JSON::PP->new->ascii;

binmode STDIN, ':encoding(UTF-8)';
while (my $line = <STDIN>) {
    chomp $line;
    my $found = $parser->parse($line);

    my %item;
    for my $key (keys %csl_keys) {
        $item{ $csl_keys{$key} } = $found->{$key} if $found->{$key};
    }
    # Without a range of pages, the start page is used.
    $item{page} //= $found->{spage} if $found->{spage};
    $item{author} = $found->{authors} if ref $found->{authors} eq 'ARRAY';
    print $json->encode(\%item), "\n";
}
