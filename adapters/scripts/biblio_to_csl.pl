# Reads one reference a line, and writes what Biblio::Citation::Parser finds as one CSL-JSON item a line.
use strict;
use warnings;
use JSON::PP;

eval { require Biblio::Citation::Parser::Standard; 1 } or do {
    print STDERR "Biblio::Citation::Parser is not installed\n";
    exit 127;
};

my %csl_keys = (
    atitle => 'title', title => 'container-title', year => 'issued', volume => 'volume', issue => 'issue',
    pages => 'page', publisher => 'publisher', publoc => 'publisher-place',
);
my $parser = Biblio::Citation::Parser::Standard->new;
my $json = JSON::PP->new->ascii;

binmode STDIN, ':encoding(UTF-8)';
while (my $line = <STDIN>) {
    chomp $line;
    my $found = $parser->parse($line);
    my %item = map { $found->{$_} ? ($csl_keys{$_} => $found->{$_}) : () } keys %csl_keys;
    $item{page} //= $found->{spage} if $found->{spage};
    $item{author} = $found->{authors} if ref $found->{authors} eq 'ARRAY';
    print $json->encode(\%item), "\n";
}
